/**
 * Encryption to a public key (ephemeral ECDH on P-256, HKDF-SHA-256, AES-GCM). The background writes
 * the history this way, so it does the same work whether or not the wallet is locked, and holds no key.
 */
import { AES, AES_USES, seal, unseal, type Sealed } from "./cipher.js";

export interface Letter extends Sealed {
  ephemeralKey: Uint8Array<ArrayBuffer>;
}

const ECDH = { name: "ECDH", namedCurve: "P-256" };
const LABEL = "ewallet-history:1";

async function generatePair(): Promise<{ publicKey: Uint8Array<ArrayBuffer>; privateKey: CryptoKey }> {
  const { publicKey, privateKey } = await crypto.subtle.generateKey(ECDH, true, ["deriveBits"]);
  return { publicKey: new Uint8Array(await crypto.subtle.exportKey("raw", publicKey)), privateKey };
}

/** The public key raw, the private key as PKCS #8. */
export async function createLetterbox(): Promise<{ publicKey: Uint8Array; privateKey: Uint8Array }> {
  const { publicKey, privateKey } = await generatePair();
  return { publicKey, privateKey: new Uint8Array(await crypto.subtle.exportKey("pkcs8", privateKey)) };
}

async function agree(own: CryptoKey, other: Uint8Array, salt: Letter["ephemeralKey"]): Promise<CryptoKey> {
  const theirs = await crypto.subtle.importKey("raw", new Uint8Array(other), ECDH, false, []);
  const shared = await crypto.subtle.deriveBits({ name: ECDH.name, public: theirs }, own, 256);
  const material = await crypto.subtle.importKey("raw", shared, "HKDF", false, ["deriveKey"]);
  const hkdf = { name: "HKDF", hash: "SHA-256", salt, info: new TextEncoder().encode(LABEL) };
  return crypto.subtle.deriveKey(hkdf, material, AES, false, AES_USES);
}

export async function sealLetter(publicKey: Uint8Array, plain: Uint8Array): Promise<Letter> {
  const { publicKey: ephemeralKey, privateKey } = await generatePair();
  return { ephemeralKey, ...(await seal(await agree(privateKey, publicKey, ephemeralKey), LABEL, plain)) };
}

/** A damaged letter gives undefined in its place. */
export async function openLetters(pkcs8: Uint8Array, letters: Letter[]): Promise<(Uint8Array | undefined)[]> {
  const own = await crypto.subtle.importKey("pkcs8", new Uint8Array(pkcs8), ECDH, false, ["deriveBits"]);
  const open = async (letter: Letter): Promise<Uint8Array | undefined> =>
    unseal(await agree(own, letter.ephemeralKey, letter.ephemeralKey), LABEL, letter);
  return Promise.all(letters.map((letter) => open(letter).catch(() => undefined)));
}
