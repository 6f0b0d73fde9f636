import { setTimeout as sleep } from "node:timers/promises";
import Libsql from "libsql";
import { EWalletError } from "../../core/errors.js";
import { APPLICATION_ID, MIGRATIONS } from "./tables.js";

const READ_WAIT_MS = 5000;
const WRITE_RETRY_MS = 20;
const WRITE_TRIES = 3000;

type Value = string | number | null;

export interface Database {
  get<Row>(sql: string, ...values: Value[]): Row | undefined;
  all<Row>(sql: string, ...values: Value[]): Row[];
  /** Gives the id of the last row inserted. */
  run(sql: string, ...values: Value[]): number;
  /** One transaction, on disk before it resolves. It waits for another process without blocking this one. */
  write<Result>(change: () => Result): Promise<Result>;
  /** Asks that the write-ahead log, which keeps old pages, be emptied after this transaction. */
  scrubLog(): void;
  close(): void;
}

const isBusy = (error: unknown): boolean => /^SQLITE_BUSY/.test(String(Object(error).code));

function migrate(connection: Libsql.Database, path: string): void {
  const pragma = (name: string): number => Number(Object(connection.prepare(`PRAGMA ${name}`).get())[name]);
  const version = (): number => pragma("user_version");
  if (version() > 0 && pragma("application_id") !== APPLICATION_ID) throw new Error("it is not an issuer's");
  if (version() > MIGRATIONS.length) {
    const versions = `schema version ${version()}, and this release reads up to ${MIGRATIONS.length}`;
    throw new EWalletError("UNSUPPORTED_VERSION", `${path} has ${versions}. Upgrade ewallet-zk.`);
  }
  connection.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");
  connection.exec("PRAGMA secure_delete = ON; PRAGMA cache_size = -32000");
  if (version() === MIGRATIONS.length) return;
  connection.exec("BEGIN IMMEDIATE");
  for (const step of MIGRATIONS.slice(version())) connection.exec(step);
  connection.exec(
    `PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${MIGRATIONS.length}; COMMIT`,
  );
}

function connect(path: string): Libsql.Database {
  let connection: Libsql.Database | undefined;
  try {
    connection = new Libsql(path);
    connection.exec(`PRAGMA busy_timeout = ${READ_WAIT_MS}`);
    migrate(connection, path);
    return connection;
  } catch (cause) {
    connection?.close();
    if (cause instanceof EWalletError) throw cause;
    throw new EWalletError("INVALID_STORE", `Cannot open ${path}: ${Object(cause).message}`, { cause });
  }
}

export function openDatabase(path: string): Database {
  const connection = connect(path);
  const statements = new Map<string, Libsql.Statement<[Value[]]>>();
  // A process that was killed may have left erased values in the log.
  let logHoldsErased = true;

  function checkOpen(): void {
    if (!connection.open) throw new EWalletError("ISSUER_CLOSED", "The issuer has been closed");
  }
  function prepared(sql: string): Libsql.Statement<[Value[]]> {
    checkOpen();
    const statement = statements.get(sql) ?? connection.prepare<[Value[]]>(sql);
    statements.set(sql, statement);
    return statement;
  }
  /** False if another process is in the way. */
  function withoutWaiting(step: () => boolean): boolean {
    checkOpen();
    connection.exec("PRAGMA busy_timeout = 0");
    try {
      return step();
    } catch (error) {
      if (isBusy(error)) return false;
      throw error;
    } finally {
      connection.exec(`PRAGMA busy_timeout = ${READ_WAIT_MS}`);
    }
  }
  const begin = (): boolean => (connection.exec("BEGIN IMMEDIATE"), true);
  const emptyLog = (): boolean => Object(prepared("PRAGMA wal_checkpoint(TRUNCATE)").get([])).busy === 0;

  return {
    get: <Row>(sql: string, ...values: Value[]) => prepared(sql).get(values) as Row | undefined,
    all: <Row>(sql: string, ...values: Value[]) => prepared(sql).all(values) as Row[],
    run: (sql, ...values) => Number(prepared(sql).run(values).lastInsertRowid),
    async write(change) {
      for (let tries = 1; !withoutWaiting(begin); tries++) {
        if (tries === WRITE_TRIES)
          throw new EWalletError("ISSUER_BUSY", `Another process keeps ${path} locked`);
        await sleep(WRITE_RETRY_MS);
      }
      try {
        const result = change();
        connection.exec("COMMIT");
        return result;
      } finally {
        if (connection.inTransaction) connection.exec("ROLLBACK");
        else if (logHoldsErased) logHoldsErased = !withoutWaiting(emptyLog);
      }
    },
    scrubLog() {
      logHoldsErased = true;
    },
    close() {
      if (!connection.open) return;
      if (logHoldsErased) withoutWaiting(emptyLog);
      statements.clear();
      connection.close();
    },
  };
}
