import { existsSync } from "node:fs";
import { join } from "node:path";
import { EWalletError } from "../../core/errors.js";
import { hashRef } from "../../core/field.js";
import { publicKeyOf } from "../../core/zlar/keys.js";
import { openDatabase, type Database } from "./database.js";
import { readKeyFile, type RootKeys } from "./key-file.js";

export const KEY_FILE = "keys.json";
export const DATABASE_FILE = "issuer.db";

/** An open issuer. All that changes is in the database, so any number of processes can share it. */
export interface Store {
  db: Database;
  root: RootKeys;
  now: () => number;
}

export interface StoreOptions {
  directory: string;
  passphrase?: string;
  /** Unix seconds. Default: the system clock. */
  now?: () => number;
}

export const systemClock = (): number => Math.floor(Date.now() / 1000);

export function filesIn(directory: string): [keyFile: string, databaseFile: string] {
  if (typeof directory !== "string") {
    throw new EWalletError("INVALID_SETTINGS", 'The options need a folder, as in { directory: "issuer" }');
  }
  return [join(directory, KEY_FILE), join(directory, DATABASE_FILE)];
}

export function fingerprintOf({ identity }: RootKeys): string {
  return hashRef(publicKeyOf(identity));
}

export async function openStore({ directory, passphrase, now = systemClock }: StoreOptions): Promise<Store> {
  const [keyFile, databaseFile] = filesIn(directory);
  const missing = [keyFile, databaseFile].filter((path) => !existsSync(path));
  if (missing.length === 2) {
    throw new EWalletError("NOT_INITIALISED", `There is no issuer in ${directory}. Run: ewallet issuer init`);
  }
  if (missing[0])
    throw new EWalletError("INVALID_STORE", `${missing[0]} is missing. Restore it from a backup.`);

  const root = await readKeyFile(keyFile, passphrase);
  const db = openDatabase(databaseFile);
  if (
    db.get<{ fingerprint: string }>("SELECT fingerprint FROM settings")?.fingerprint !== fingerprintOf(root)
  ) {
    db.close();
    throw new EWalletError(
      "INVALID_STORE",
      `${keyFile} and ${databaseFile} do not belong to the same issuer`,
    );
  }
  return { db, root, now: () => Math.floor(now()) };
}
