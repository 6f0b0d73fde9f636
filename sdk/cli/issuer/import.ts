import { existsSync } from "node:fs";
import { Option, type Command } from "commander";
import type { CredentialSchema } from "../../core/credential/schema.js";
import type { ImportOptions } from "../../issuer/register/import.js";
import type { Register, RegisterOptions } from "../../issuer/register/read.js";
import type { Store } from "../../issuer/store/store.js";
import { repeatable } from "../io/arguments.js";
import { misuse } from "../io/failure.js";
import { aboutFile, readInput } from "../io/input.js";
import { printLine, writeOutput } from "../io/output.js";
import { showProgress } from "../io/progress.js";
import { linksPath, summarise } from "./import-output.js";
import { issuerCommand, withIssuer, type IssuerFlags } from "./open.js";
import { readSchemaArgument } from "./schema-argument.js";
import { formatDuration, parseDuration } from "./setting-flags.js";

interface Flags extends IssuerFlags, RegisterOptions, ImportOptions {
  schema: string;
  out?: string;
  dryRun?: boolean;
  showValidity?: boolean;
}

async function read(file: string, schema: CredentialSchema, flags: Flags): Promise<Register> {
  const { readRegister } = await import("../../issuer/register/read.js");
  const { MAX_REGISTER_BYTES } = await import("../../issuer/register/sheet.js");
  const bytes = await readInput(file, MAX_REGISTER_BYTES);
  const progress = showProgress("Reading rows");
  try {
    const options = { ...flags, now: Math.floor(Date.now() / 1000), onRow: progress.update };
    const register = aboutFile(file, () => readRegister(bytes, schema, options));
    progress.finish();
    for (const warning of register.warnings) process.stderr.write(`Warning: ${warning}\n`);
    return register;
  } finally {
    progress.finish();
  }
}

async function dryRun(file: string, flags: Flags): Promise<void> {
  const { utcDate } = await import("../../core/calendar.js");
  const ownSchemas = async () =>
    existsSync(flags.dir) ? withIssuer(flags, (issuer) => issuer.schemas()) : [];
  const { entries } = await read(file, await readSchemaArgument(flags.schema, ownSchemas), flags);
  for (const { reference, claims, notBefore, expiresAt } of entries) {
    const validity = flags.showValidity && {
      notBefore: notBefore === undefined ? undefined : utcDate(notBefore),
      expires: expiresAt === undefined ? undefined : utcDate(expiresAt - 1),
    };
    printLine(JSON.stringify({ reference, claims, ...validity }));
  }
}

async function importInto(store: Store, file: string, schema: CredentialSchema, flags: Flags): Promise<void> {
  const { importRegister } = await import("../../issuer/register/import.js");
  const { linksCsv } = await import("../../issuer/register/links.js");
  const out = await linksPath(file, flags.out);
  const register = await read(file, schema, flags);
  const progress = showProgress("Making offers");
  const onProgress = (rows: number): void => progress.update(rows, register.entries.length);
  const placements = await importRegister(store, schema, register, { ...flags, onProgress }).finally(
    progress.finish,
  );
  await writeOutput(out, linksCsv(store, register, placements), { mode: 0o600 });
  (out === "-" ? process.stderr : process.stdout).write(summarise(placements, out));
}

export function registerImport(parent: Command): void {
  issuerCommand(parent, "import", "turn a register into offers, and write their links for a mail merge")
    .argument("<file>", "CSV, TSV or xlsx with reference, the claims, and optionally expires and notBefore")
    .requiredOption(
      "--schema <schema>",
      "licence, identity, the id of one of the issuer's own, or a JSON file",
    )
    .option("-o, --out <file>", "where the links go, or - (default: beside the register, as NAME-links.csv)")
    .option("--dry-run", "store nothing; print each row as a line of JSON")
    .addOption(
      new Option("--show-validity", "a dry run that adds notBefore and expires").implies({ dryRun: true }),
    )
    .option("--map <column=field>", 'rename a column, as in "Licence no=reference"; repeatable', repeatable)
    .addOption(new Option("--date-order <order>", "how to read 01/02/2030").choices(["dmy", "mdy"]))
    .option("--serial-dates", "read numbers in date columns as a spreadsheet's day counts")
    .option("--encoding <name>", "the code page of a text file, such as windows-1250")
    .option("--sheet <name>", "the workbook's sheet, if several hold a register")
    .option("--tx-code", "also demand a six-digit code, to be sent another way than the link")
    .option("--offer-lifetime <duration>", "how long new links work, such as 14d", parseDuration)
    .option("--reissue", "offer again to those who have a credential; collecting revokes the old one")
    .option("--reinstate", "offer again to those who were revoked")
    .action(async (file: string, flags: Flags) => {
      const { MAX_OFFER_LIFETIME } = await import("../../issuer/settings.js");
      if ((flags.offerLifetime ?? 0) > MAX_OFFER_LIFETIME) {
        throw misuse(`--offer-lifetime must be at most ${formatDuration(MAX_OFFER_LIFETIME)}`);
      }
      if (flags.dryRun) return dryRun(file, flags);
      await withIssuer(flags, async (issuer, store) =>
        importInto(store, file, await readSchemaArgument(flags.schema, issuer.schemas), flags),
      );
    });
}
