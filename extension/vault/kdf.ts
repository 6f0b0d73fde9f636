import { scrypt } from "@noble/hashes/scrypt.js";
import { randomBytes } from "@noble/hashes/utils.js";
import { base64 } from "@scure/base";
import * as v from "valibot";
import { textMatching } from "../../sdk/core/parse.js";

/** The cost is stored, so a later release can raise it. The bounds stop a file from exhausting memory. */
export const KdfJson = v.strictObject({
  name: v.literal("scrypt"),
  N: v.picklist([2 ** 17, 2 ** 18]),
  r: v.literal(8),
  p: v.picklist([1, 2, 3, 4]),
  salt: textMatching(/^[A-Za-z0-9+/]{32}$/, "24 bytes in base64"),
});

export type Kdf = v.InferOutput<typeof KdfJson>;

/** 128 MiB of memory for each guess. */
export function freshKdf(): Kdf {
  return { name: "scrypt", N: 2 ** 17, r: 8, p: 1, salt: base64.encode(randomBytes(24)) };
}

/** Slow, so it runs in a worker. Keyboards differ in how they compose "å", hence the normal form. */
export function deriveKey(passphrase: string, { N, r, p, salt }: Kdf): Uint8Array {
  return scrypt(passphrase.normalize("NFKC"), base64.decode(salt), { N, r, p, dkLen: 32 });
}
