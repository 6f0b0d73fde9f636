import { base64 } from "@scure/base";
import * as v from "valibot";
import { keyIdOf } from "../../sdk/core/credential/eddsa.js";
import { EWalletError } from "../../sdk/core/errors.js";
import { verifyIssuerDocument } from "../../sdk/core/issuer/document.js";
import { canonicalJson } from "../../sdk/core/json/canonical.js";
import { readJsonFile } from "../../sdk/core/json/file.js";
import { SecureOrigin } from "../../sdk/core/origin.js";
import { verifyStatusList } from "../../sdk/core/status/list.js";
import {
  checkHeldCredential,
  parseHeldCredential,
  type HeldCredential,
} from "../../sdk/holder/held-credential.js";
import { decodeJson, encodeJson, importKey, seal, unseal } from "./cipher.js";
import { deriveKey, freshKdf, KdfJson } from "./kdf.js";

const MAX_BACKUP_BYTES = 64 * 1024 * 1024;

export interface BackupContent {
  credentials: HeldCredential[];
  blockedSites: string[];
}

const FORMAT = "ewallet-backup";

const Bytes = v.pipe(
  v.string(),
  v.transform((text) => new Uint8Array(base64.decode(text))),
);
const Heading = v.object({ format: v.literal(FORMAT), version: v.number() });
const BackupJson = v.object({ kdf: KdfJson, iv: Bytes, data: Bytes });
const ContentJson = v.object({ credentials: v.array(v.unknown()), blockedSites: v.array(SecureOrigin) });

/** The file's text. Its heading is authenticated with the content. */
export async function writeBackup(content: BackupContent, passphrase: string): Promise<string> {
  const heading = { format: FORMAT, version: 1, kdf: freshKdf() };
  const key = await importKey(deriveKey(passphrase, heading.kdf));
  const { iv, data } = await seal(key, canonicalJson(heading), encodeJson(content));
  return `${JSON.stringify({ ...heading, iv: base64.encode(iv), data: base64.encode(data) }, null, 2)}\n`;
}

function orRefuse<Result>(code: string, message: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    throw new EWalletError(code, message, { cause });
  }
}

/** Anyone can make a backup file, so its credentials are checked as an issuer's would be. */
function checkedCredential(value: unknown): HeldCredential {
  const held = parseHeldCredential(value);
  const { identityKey } = verifyIssuerDocument(held.issuer, { issuer: held.credential.issuer });
  verifyStatusList(held.statusList, { identityKey, keyId: keyIdOf(held.credential.issuerKey) });
  checkHeldCredential(held);
  return held;
}

/** Throws `NOT_A_BACKUP`, `NEWER_BACKUP`, `DAMAGED_BACKUP` or `BACKUP_PASSPHRASE`. */
export async function readBackup(file: Blob, passphrase: string): Promise<BackupContent> {
  // One byte past the limit is enough to refuse a film that was picked by mistake.
  const bytes = new Uint8Array(await file.slice(0, MAX_BACKUP_BYTES + 1).arrayBuffer());
  const { json, version } = orRefuse(
    "NOT_A_BACKUP",
    "The file is not an EWallet backup, or is cut short",
    () => {
      const json = readJsonFile(bytes, { maxBytes: MAX_BACKUP_BYTES });
      return { json, ...v.parse(Heading, json) };
    },
  );
  if (version > 1) throw new EWalletError("NEWER_BACKUP", "A later release of EWallet made this backup");

  const unlessDamaged = <Result>(read: () => Result): Result =>
    orRefuse("DAMAGED_BACKUP", "The backup is damaged", read);
  const { kdf, ...sealed } = unlessDamaged(() => v.parse(BackupJson, json));
  const key = await importKey(deriveKey(passphrase, kdf));
  const plain = await unseal(key, canonicalJson({ format: FORMAT, version, kdf }), sealed);
  if (!plain)
    throw new EWalletError("BACKUP_PASSPHRASE", "The passphrase is wrong, or the backup is damaged");

  return unlessDamaged(() => {
    const { credentials, blockedSites } = v.parse(ContentJson, decodeJson(plain));
    return { credentials: credentials.map(checkedCredential), blockedSites };
  });
}
