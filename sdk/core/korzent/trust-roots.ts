import { ed25519 } from "@noble/curves/ed25519.js";
import { base64, base64urlnopad, hex } from "@scure/base";
import { EWalletError } from "../errors.js";
import { decodeText } from "../json/text.js";
import { publicKeyFromDid } from "../ledger/did-key.js";
import { publicKeyFromPem } from "../zlar/keys.js";

/** A key that the caller trusts. Without an id, it is trusted under whatever id a receipt gives. */
export interface TrustRoot {
  publicKey: Uint8Array;
  trustRootId?: string;
  signingKeyId?: string;
}

function decodeKey(word: string): Uint8Array | undefined {
  if (word.startsWith("did:key:")) return publicKeyFromDid(word);
  if (/^[0-9a-f]{64}$/i.test(word)) return hex.decode(word);
  try {
    return /[+/]/.test(word)
      ? base64.decode(word.padEnd(44, "="))
      : base64urlnopad.decode(word.replace(/=$/, ""));
  } catch {
    return undefined;
  }
}

function rootOf(line: string, number: number): TrustRoot {
  const words = line.split(/\s+/);
  const publicKey = decodeKey(words.pop() ?? "");
  if (
    !publicKey ||
    !ed25519.utils.isValidPublicKey(publicKey, false) ||
    (words.length !== 0 && words.length !== 2)
  ) {
    const forms =
      "an Ed25519 public key (base64url, hex, did:key or PEM) or TRUST_ROOT_ID SIGNING_KEY_ID KEY";
    throw new EWalletError("INVALID_KEY", `Line ${number} is not ${forms}`);
  }
  const [trustRootId, signingKeyId] = words;
  return trustRootId === undefined ? { publicKey } : { publicKey, trustRootId, signingKeyId };
}

/** Reads a key file: PEM blocks, or a key a line, each perhaps after its two ids. `#` starts a comment. */
export function parseTrustRoots(file: string | Uint8Array): TrustRoot[] {
  const text = decodeText(file);
  if (/BEGIN [A-Z ]{0,20}PRIVATE KEY/.test(text)) {
    throw new EWalletError(
      "INVALID_KEY",
      "This is a private key; a trust root is its public half (openssl pkey -pubout)",
    );
  }
  const roots = text
    .replace(/\r\n?/g, "\n")
    .replace(/(^|[^\S\n])#.*/gm, "")
    .replace(/-----BEGIN PUBLIC KEY-----[^-]*-----END PUBLIC KEY-----/g, (block) => {
      return hex.encode(publicKeyFromPem(block)) + block.replace(/[^\n]/g, "");
    })
    .split("\n")
    .flatMap((line, index) => (line.trim() === "" ? [] : [rootOf(line.trim(), index + 1)]));
  if (roots.length === 0) throw new EWalletError("INVALID_KEY", "There is no public key in it");
  return roots;
}
