import { setTimeout as sleep } from "node:timers/promises";
import Database from "libsql";
import { EWalletError } from "../../core/errors.js";

type Value = string | number;

function isBusy(error: unknown): boolean {
  return error instanceof Error && /database is locked|SQLITE_BUSY/.test(error.message);
}

/** SQLite, for its crash recovery and for file locks that the kernel frees when a process dies. */
export class Connection {
  private readonly db: Database.Database;
  private readonly statements = new Map<string, Database.Statement>();

  constructor(private readonly path: string) {
    this.db = new Database(path, { timeout: 0 });
  }

  exec(sql: string): void {
    this.db.exec(sql);
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.prepared(sql).all(values) as Row[];
  }

  /** Gives the number of rows changed. */
  run(sql: string, ...values: Value[]): number {
    return this.prepared(sql).run(values).changes;
  }

  /** Repeats a step while another process holds the file, without blocking the event loop as SQLite would. */
  async patiently<T>(step: () => T, waitMs: number): Promise<T> {
    const deadline = performance.now() + waitMs;
    for (let pause = 1; ; pause = Math.min(pause + 1, 15)) {
      try {
        return step();
      } catch (error) {
        if (!isBusy(error)) throw error;
        if (performance.now() > deadline) {
          throw new EWalletError(
            "AUDIT_UNAVAILABLE",
            `Another process has held ${this.path} for ${waitMs / 1000} s`,
          );
        }
        await sleep(pause * (0.5 + Math.random()));
      }
    }
  }

  /** All of `work` or none of it. BEGIN goes through exec, as libsql leaves a refused statement half run. */
  transact<T>(work: () => T): T {
    this.exec("BEGIN IMMEDIATE");
    try {
      const result = work();
      this.exec("COMMIT");
      return result;
    } catch (error) {
      if (this.db.inTransaction) this.exec("ROLLBACK");
      throw error;
    }
  }

  close(): void {
    this.statements.clear();
    this.db.close();
  }

  private prepared(sql: string): Database.Statement {
    const statement = this.statements.get(sql) ?? this.db.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}
