import { verify } from "node:crypto";
import type { Envelope } from "./parse.js";

/** DER has one spelling for an uncompressed P-256 key: this header, then x and y. */
const P256_SPKI_HEADER = Buffer.from("3059301306072a8648ce3d020106082a8648ce3d03010703420004", "hex");

/** Node's decoder skips what it cannot read, so only text that it would write itself is taken. */
function strictBase64(text: string): Buffer | undefined {
  const bytes = Buffer.from(text, "base64");
  return bytes.toString("base64") === text ? bytes : undefined;
}

/** Section 2.4. That the key belongs to this proof is for the proof's signals to show. */
export function hasValidSignature({ signerKey, signature, signedText }: Envelope): boolean {
  const [key, der] = [strictBase64(signerKey), strictBase64(signature)];
  const header = P256_SPKI_HEADER.length;
  if (!der || key?.length !== header + 64 || !key.subarray(0, header).equals(P256_SPKI_HEADER)) return false;
  try {
    return verify("sha256", Buffer.from(signedText), { key, format: "der", type: "spki" }, der);
  } catch {
    // The key is not on the curve.
    return false;
  }
}
