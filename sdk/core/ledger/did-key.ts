import { base58 } from "@scure/base";
import { assertKey } from "../zlar/keys.js";

/** `z` is multibase for base58btc, and the bytes ed 01 are the multicodec of an Ed25519 public key. */
export function didKeyOf(publicKey: Uint8Array): string {
  return `did:key:z${base58.encode(Uint8Array.of(0xed, 0x01, ...assertKey(publicKey)))}`;
}

export function publicKeyFromDid(did: string): Uint8Array | undefined {
  const encoded = /^did:key:z([1-9A-HJ-NP-Za-km-z]{47})$/.exec(did)?.[1];
  const bytes = base58.decode(encoded ?? "");
  return bytes.length === 34 && bytes[0] === 0xed && bytes[1] === 0x01 ? bytes.slice(2) : undefined;
}
