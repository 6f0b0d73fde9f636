import { decodeText } from "../../core/json/text.js";
import { asMisuse, misuse } from "./failure.js";
import { aboutFile, readInput } from "./input.js";

const MAX_KEY_FILE_BYTES = 1024 * 1024;

/** A SEQUENCE that spans the file, with a short length: every Ed25519 key in DER is one. */
const isDer = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x30 && bytes[1] === bytes.length - 2 && bytes.includes(0);

/** Reads a file of keys with `parse`. A bad key file is misuse, never a verdict on the evidence. */
export function readKeyFile<T>(path: string, parse: (text: string) => T): Promise<T> {
  return asMisuse(async () => {
    const bytes = await readInput(path, MAX_KEY_FILE_BYTES);
    if (isDer(bytes))
      throw misuse(
        `${path} is in DER form. Convert it to PEM with openssl pkey -inform DER (and -pubin for a public key)`,
      );
    return aboutFile(path, () => parse(decodeText(bytes)));
  });
}

/** An Ed25519 private key from a PEM file. */
export async function readPrivateKey(path: string): Promise<Uint8Array> {
  const { privateKeyFromPem } = await import("../../core/zlar/keys.js");
  return readKeyFile(path, privateKeyFromPem);
}

/** An Ed25519 public key from a PEM file that holds it or its private key. */
export async function readPublicKey(path: string): Promise<Uint8Array> {
  const { privateKeyFromPem, publicKeyFromPem, publicKeyOf } = await import("../../core/zlar/keys.js");
  return readKeyFile(path, (text) =>
    text.includes("PRIVATE KEY") ? publicKeyOf(privateKeyFromPem(text)) : publicKeyFromPem(text),
  );
}
