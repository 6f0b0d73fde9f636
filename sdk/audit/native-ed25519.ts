import { createPrivateKey, createPublicKey, sign, verify, type KeyObject } from "node:crypto";
import { ed25519 } from "@noble/curves/ed25519.js";
import type { Ed25519 } from "../core/zlar/ed25519.js";
import { privateKeyToPem, publicKeyToPem } from "../core/zlar/keys.js";

const MAX_CACHED_KEYS = 64;
const privateKeys = new WeakMap<Uint8Array, KeyObject>();
const publicKeys = new Map<string, KeyObject>();

function importPublicKey(publicKey: Uint8Array): KeyObject {
  const name = Buffer.from(publicKey).toString("hex");
  const cached = publicKeys.get(name);
  if (cached) return cached;
  // OpenSSL would take a key of small order, under which anyone can sign.
  if (ed25519.Point.fromBytes(publicKey).isSmallOrder()) throw new RangeError("small-order key");
  if (publicKeys.size >= MAX_CACHED_KEYS) publicKeys.clear();
  const key = createPublicKey(publicKeyToPem(publicKey));
  publicKeys.set(name, key);
  return key;
}

/** OpenSSL's Ed25519, since a receipt is signed on every request and checked on every audit. */
export const nativeEd25519: Ed25519 = {
  sign(message, privateKey) {
    const key = privateKeys.get(privateKey) ?? createPrivateKey(privateKeyToPem(privateKey));
    privateKeys.set(privateKey, key);
    return sign(null, message, key);
  },
  verify(signature, message, publicKey) {
    try {
      return verify(null, message, importPublicKey(publicKey), signature);
    } catch {
      return false;
    }
  },
};
