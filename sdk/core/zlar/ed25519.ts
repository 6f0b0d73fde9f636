import { ed25519 } from "@noble/curves/ed25519.js";
import { assertKey } from "./keys.js";

/** The signature scheme behind receipts and ledger entries. A server may pass a native one for speed. */
export interface Ed25519 {
  sign(message: Uint8Array, privateKey: Uint8Array): Uint8Array;
  /** False for bad evidence of any shape. */
  verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean;
}

export const portableEd25519: Ed25519 = {
  sign: (message, privateKey) => ed25519.sign(message, assertKey(privateKey)),
  verify(signature, message, publicKey) {
    try {
      // RFC 8032's strict rules: canonical encodings only, and no small-order key, which signs everything.
      return ed25519.verify(signature, message, publicKey, { zip215: false });
    } catch {
      return false;
    }
  },
};
