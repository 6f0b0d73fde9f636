import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { base64, base64urlnopad, hex } from "@scure/base";
import { EWalletError } from "../errors.js";
import { canonicalJson, isPlainObject } from "../json/canonical.js";
import { portableEd25519 } from "./ed25519.js";

/** ZLAR signs the 64 ASCII bytes of the hex digest, not the digest itself. */
function signedBytes(document: object): Uint8Array {
  const canonical = canonicalJson({ ...document, signature: undefined }, "zlar");
  return utf8ToBytes(hex.encode(sha256(utf8ToBytes(canonical))));
}

/** A copy of the document with its `signature` set: base64 for v0, unpadded base64url for v1. */
export function signZlar<T extends object>(
  document: T,
  privateKey: Uint8Array,
  encoding: "v0" | "v1" = "v1",
): T & { signature: string } {
  if (!isPlainObject(document)) throw new EWalletError("NOT_CANONICAL", "Only a JSON object can be signed");
  const signature = portableEd25519.sign(signedBytes(document), privateKey);
  return { ...document, signature: (encoding === "v0" ? base64 : base64urlnopad).encode(signature) };
}

/** Whether the document's `signature`, in either encoding, is this key's. Never throws. */
export function verifyZlar(document: unknown, publicKey: Uint8Array): boolean {
  try {
    if (!isPlainObject(document) || typeof document.signature !== "string") return false;
    const codec = document.signature.endsWith("=") ? base64 : base64urlnopad;
    return portableEd25519.verify(codec.decode(document.signature), signedBytes(document), publicKey);
  } catch {
    return false;
  }
}
