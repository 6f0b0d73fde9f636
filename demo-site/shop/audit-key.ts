import { generateKeyPairSync } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** The key that signs the shop's receipts, made on the first run. An auditor gets audit.pub.pem. */
export function auditKey(directory: string): string {
  const path = join(directory, "audit.key.pem");
  if (!existsSync(path)) {
    const { privateKey, publicKey } = generateKeyPairSync("ed25519");
    mkdirSync(directory, { recursive: true });
    writeFileSync(join(directory, "audit.pub.pem"), publicKey.export({ type: "spki", format: "pem" }));
    writeFileSync(path, privateKey.export({ type: "pkcs8", format: "pem" }), { mode: 0o600 });
  }
  return readFileSync(path, "utf8");
}
