import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";

const VERSION = "v1.";
const IV_BYTES = 12;
const TAG_BYTES = 16;

export interface Sealer {
  seal(label: string, value: unknown): string;
  /** Undefined unless this sealer made the text, under the same label. */
  open(label: string, text: string): unknown;
}

/** AES-256-GCM, so a cookie can be neither forged nor read. */
export function createSealer(secret: string | Uint8Array, origin: string): Sealer {
  const key = Buffer.from(hkdfSync("sha256", secret, origin, "ewallet session cookie 1", 32));
  return {
    seal(label, value) {
      const iv = randomBytes(IV_BYTES);
      const cipher = createCipheriv("aes-256-gcm", key, iv).setAAD(Buffer.from(label));
      const sealed = [cipher.update(JSON.stringify(value), "utf8"), cipher.final()];
      return VERSION + Buffer.concat([iv, cipher.getAuthTag(), ...sealed]).toString("base64url");
    },
    open(label, text) {
      const bytes = Buffer.from(text.slice(VERSION.length), "base64url");
      if (VERSION + bytes.toString("base64url") !== text) return undefined;
      try {
        const decipher = createDecipheriv("aes-256-gcm", key, bytes.subarray(0, IV_BYTES), {
          authTagLength: TAG_BYTES,
        })
          .setAAD(Buffer.from(label))
          .setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
        const plain = Buffer.concat([
          decipher.update(bytes.subarray(IV_BYTES + TAG_BYTES)),
          decipher.final(),
        ]);
        return JSON.parse(plain.toString());
      } catch {
        return undefined;
      }
    },
  };
}
