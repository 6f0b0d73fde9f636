import { p256 } from "@noble/curves/nist.js";
import { base64 } from "@scure/base";
import { canonicalEnvelope } from "../core/protocol/envelope.js";

export interface EnvelopeSigner {
  /** SPKI in base64. */
  signerKey: string;
  sign<Unsigned extends object>(envelope: Unsigned): Promise<Unsigned & { signature: string }>;
}

/** A P-256 key for one envelope. A lasting key would be a tracking number. */
export async function createEnvelopeSigner(): Promise<EnvelopeSigner> {
  const { subtle } = globalThis.crypto;
  const { privateKey, publicKey } = await subtle.generateKey({ name: "ECDSA", namedCurve: "P-256" }, false, [
    "sign",
  ]);
  return {
    signerKey: base64.encode(new Uint8Array(await subtle.exportKey("spki", publicKey))),
    async sign(envelope) {
      const message = new TextEncoder().encode(canonicalEnvelope(envelope));
      const compact = await subtle.sign({ name: "ECDSA", hash: "SHA-256" }, privateKey, message);
      const der = p256.Signature.fromBytes(new Uint8Array(compact), "compact").toBytes("der");
      return { ...envelope, signature: base64.encode(der) };
    },
  };
}
