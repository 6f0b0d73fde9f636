import { Option, type Command } from "commander";
import { EWalletError } from "../../core/errors.js";
import {
  checkOptions,
  parseZpk1,
  ZPK1_ALGOS,
  ZPK1_CANONS,
  type Zpk1Options,
} from "../../core/zpk1/string.js";
import { asMisuse } from "../io/failure.js";
import { aboutFile, readInput, readTextInput } from "../io/input.js";
import { printLine } from "../io/output.js";
import { printVerdict } from "../io/verdict.js";

const MAX_PAYLOAD_BYTES = 256 * 1024 * 1024;

/** Node turns an argument's invalid bytes into U+FFFD, which would be a silent correction. */
function assertUtf8(argument: string): string {
  if (!argument.includes("\ufffd")) return argument;
  throw new EWalletError("INVALID_ZPK1", "Invalid ZPK1: the argument is not valid UTF-8, or holds U+FFFD");
}

async function packFile(file: string, options: Zpk1Options): Promise<string> {
  const { packZpk1 } = await import("../../core/zpk1/pack.js");
  const payload = await readInput(
    file,
    options.canon === "json_sorted_compact" ? undefined : MAX_PAYLOAD_BYTES,
  );
  return aboutFile(file, () => packZpk1(payload, options));
}

async function check(argument: string, file: string | undefined): Promise<void> {
  const text =
    argument === "-" ? (await readTextInput("-", 65_536)).replace(/\r?\n$/, "") : assertUtf8(argument);
  const parsed = parseZpk1(text);
  if (file !== undefined && (await packFile(file, parsed)) !== text) {
    throw new EWalletError("DIGEST_MISMATCH", "The digest is not that of the payload");
  }
}

export function registerZpk1(program: Command): void {
  const zpk1 = program.command("zpk1").description("pack and check ZPK1 digests for timestamping");
  zpk1
    .command("pack")
    .description("print the ZPK1 string of a file")
    .argument("<file>", "the payload, or - for standard input")
    .addOption(
      new Option("--canon <canon>", "how the payload is read").choices(ZPK1_CANONS).makeOptionMandatory(),
    )
    .addOption(new Option("--algo <algo>", "the hash").choices(ZPK1_ALGOS).makeOptionMandatory())
    .option("--tag <tag>", "a short public label without white space, | or =")
    .action(async (file: string, options: Zpk1Options) => {
      await asMisuse(() => assertUtf8(options.tag ?? ""));
      printLine(await packFile(file, await asMisuse(() => checkOptions(options))));
    });
  zpk1
    .command("check")
    .description("check a ZPK1 string's form and, given a file, its digest")
    .argument("<string>", "the ZPK1 string, in quotes, or - for standard input")
    .argument("[file]", "the payload, or - for standard input")
    .action((text: string, file: string | undefined) => printVerdict(() => check(text, file)));
}
