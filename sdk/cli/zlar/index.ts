import { Option, type Command } from "commander";
import { EWalletError } from "../../core/errors.js";
import { canonicalJson, isPlainObject } from "../../core/json/canonical.js";
import { aboutFile, readJsonInput } from "../io/input.js";
import { readPrivateKey, readPublicKey } from "../io/keys.js";
import { formatJson, printLine, writeOutput } from "../io/output.js";
import { printVerdict } from "../io/verdict.js";

async function readDocument(file: string): Promise<Record<string, unknown>> {
  const document = await readJsonInput(file, { integersOnly: true });
  return aboutFile(file, () => {
    if (!isPlainObject(document))
      throw new EWalletError("NOT_CANONICAL", "The document must be a JSON object");
    canonicalJson(document, "zlar");
    return document;
  });
}

async function sign(
  file: string,
  options: { key: string; encoding: "v0" | "v1"; out: string },
): Promise<void> {
  const { signZlar } = await import("../../core/zlar/signature.js");
  const key = await readPrivateKey(options.key);
  await writeOutput(options.out, formatJson(signZlar(await readDocument(file), key, options.encoding)));
}

async function verify(file: string, options: { key: string }): Promise<void> {
  const { verifyZlar } = await import("../../core/zlar/signature.js");
  const key = await readPublicKey(options.key);
  const document = await readDocument(file);
  if (document.signature === undefined)
    throw new EWalletError("MISSING_SIGNATURE", "The document is not signed");
  if (!verifyZlar(document, key))
    throw new EWalletError("INVALID_SIGNATURE", "This key did not sign this document");
}

async function keygen(file: string): Promise<void> {
  const { generateSigningKey, privateKeyToPem, publicKeyToPem } = await import("../../core/zlar/keys.js");
  const { privateKey, publicKey } = generateSigningKey();
  await writeOutput(file, privateKeyToPem(privateKey), { mode: 0o600, overwrite: false });
  printLine(publicKeyToPem(publicKey).trimEnd());
}

export function registerZlar(program: Command): void {
  const zlar = program.command("zlar").description("sign and verify JSON documents the ZLAR way");
  zlar
    .command("sign")
    .description("print a document with its signature")
    .argument("<file>", "a JSON object, or - for standard input")
    .requiredOption("--key <keyfile>", "an Ed25519 private key in PEM")
    .addOption(
      new Option("--encoding <version>", "v0 is base64, v1 is base64url").choices(["v0", "v1"]).default("v1"),
    )
    .option("--out <file>", "where to write it", "-")
    .action(sign);
  zlar
    .command("verify")
    .description("check a document's signature, in either encoding")
    .argument("<file>", "a signed JSON object, or - for standard input")
    .requiredOption("--key <keyfile>", "an Ed25519 public key in PEM")
    .action((file: string, options: { key: string }) => printVerdict(() => verify(file, options)));
  zlar
    .command("keygen")
    .description("write a new Ed25519 private key and print its public key")
    .argument("<keyfile>", "a file that does not exist yet")
    .action(keygen);
}
