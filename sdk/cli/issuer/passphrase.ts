import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { misuse } from "../io/failure.js";
import { readTextInput } from "../io/input.js";

const VARIABLE = "EWALLET_ISSUER_PASSPHRASE";

/** From the file's first line or the environment. An argument would show in the list of processes. */
export async function givenPassphrase(file: string | undefined): Promise<string | undefined> {
  if (file === undefined) return process.env[VARIABLE] || undefined;
  const [line] = (await readTextInput(file, 4096)).split(/\r|\n/);
  if (!line) throw misuse(`${file} holds no passphrase`);
  return line;
}

/** Asks on the terminal, without echo. */
export async function askPassphrase(question: string): Promise<string> {
  if (!process.stdin.isTTY)
    throw misuse(`A passphrase is needed. Give --passphrase-file, or set ${VARIABLE}.`);
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output, terminal: true });
  const closed = new Promise<string>((resolve) => terminal.once("close", () => resolve("")));
  process.stderr.write(question);
  const answer = await Promise.race([terminal.question("").catch(() => ""), closed]);
  terminal.close();
  process.stderr.write("\n");
  if (answer === "") throw misuse("No passphrase was given");
  return answer;
}
