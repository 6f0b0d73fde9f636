import { asMisuse } from "./failure.js";
import { aboutFile, readTextInput } from "./input.js";

const MAX_KEY_FILE_BYTES = 1024 * 1024;

/** Reads a file of keys with `parse`. A bad key file is misuse, never a verdict on the evidence. */
export function readKeyFile<T>(path: string, parse: (text: string) => T): Promise<T> {
  return asMisuse(async () => {
    const text = await readTextInput(path, MAX_KEY_FILE_BYTES);
    return aboutFile(path, () => parse(text));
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
