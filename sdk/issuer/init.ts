import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { resolveSchema, type CredentialSchema } from "../core/credential/schema.js";
import { EWalletError } from "../core/errors.js";
import { generateSigningKey } from "../core/zlar/keys.js";
import { addActiveKey } from "./keys/credential-keys.js";
import { insertSchema } from "./schemas.js";
import { parseSettings, type IssuerSettings, type Settings } from "./settings.js";
import { openDatabase } from "./store/database.js";
import { writeKeyFile } from "./store/key-file.js";
import {
  DATABASE_FILE,
  filesIn,
  fingerprintOf,
  KEY_FILE,
  systemClock,
  type Store,
  type StoreOptions,
} from "./store/store.js";

export interface InitIssuerOptions extends StoreOptions, Partial<IssuerSettings> {
  /** Where people and sites reach the issuer. It stands in every credential and can never change. */
  origin: string;
  name: string;
  /** Built-in ids or definitions. Default: `identity` and `licence`. */
  schemas?: (string | CredentialSchema)[];
}

function fill(store: Store, settings: Settings, schemas: CredentialSchema[]): void {
  store.db.run("INSERT INTO settings VALUES (?, ?)", JSON.stringify(settings), fingerprintOf(store.root));
  for (const schema of schemas) insertSchema(store, schema);
  addActiveKey(store);
}

/** Makes an issuer's keys and database in `directory`. It never overwrites: that is `ALREADY_INITIALISED`. */
export async function initIssuer(options: InitIssuerOptions): Promise<{ fingerprint: string }> {
  const { directory, passphrase, now = systemClock, schemas = ["identity", "licence"], ...given } = options;
  const settings = parseSettings(given);
  const definitions = schemas.map(resolveSchema);
  if (definitions.length === 0)
    throw new EWalletError("INVALID_SCHEMA", "An issuer needs at least one schema");
  if (passphrase === "") throw new EWalletError("INVALID_SETTINGS", "The passphrase is empty");
  const [keyFile, databaseFile] = filesIn(directory);
  if (existsSync(keyFile) || existsSync(databaseFile)) {
    throw new EWalletError("ALREADY_INITIALISED", `${directory} already holds an issuer`);
  }

  const root = { identity: generateSigningKey().privateKey, storage: randomBytes(32) };
  await mkdir(directory, { recursive: true, mode: 0o700 });
  await writeKeyFile(keyFile, root, passphrase);
  try {
    // SQLite gives its other files the permissions of this one.
    await writeFile(databaseFile, "", { flag: "wx", mode: 0o600 });
    const db = openDatabase(databaseFile);
    const store = { db, root, now: () => Math.floor(now()) };
    await db.write(() => fill(store, settings, definitions)).finally(db.close);
    const ignored = `\n/${KEY_FILE}\n/${DATABASE_FILE}*\n`;
    await writeFile(join(directory, ".gitignore"), ignored, { flag: "a", mode: 0o600 });
  } catch (error) {
    const made = [keyFile, databaseFile, `${databaseFile}-wal`, `${databaseFile}-shm`];
    await Promise.all(made.map((path) => rm(path, { force: true })));
    throw error;
  }
  return { fingerprint: fingerprintOf(root) };
}
