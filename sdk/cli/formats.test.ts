import { spawnSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { temporaryFolder } from "../audit/test-support/site.js";
import { itWithVectors, publishedPath } from "../core/json/test-support/published.js";
import { allow, deny, execution, roots } from "../core/korzent/test-support/sample.js";
import { runCli } from "./test-support/run-cli.js";

const ROOT = join(import.meta.dirname, "../..");
const VALID = { code: 0, stdout: "VALID OK\n" };
const invalid = (code: string) => ({ code: 1, stdout: `INVALID ${code}\n` });

function file(content: unknown) {
  const path = join(temporaryFolder(), "a file.json");
  writeFileSync(
    path,
    typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  );
  return path;
}

it("canon prints the bytes alone, and rounds nothing outside jcs", async () => {
  const canon = (profile: string, content: unknown) => runCli(["canon", "--profile", profile, file(content)]);
  const big = '{"9":9007199254740993,\r\n"10":-0}';
  expect(await canon("ledger", Buffer.from(`\uFEFF${big}`, "utf16le"))).toEqual({
    code: 0,
    stdout: '{"10":0,"9":9007199254740993}',
    stderr: "",
  });
  expect(await canon("zlar", big)).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining('$["9"]'),
  });
  expect(await canon("jcs", '{"a":1,\n"a":2}')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^ewallet: .*line 2, column 1.*\n$/),
  });
});

it("reads standard input", () => {
  const args = ["--import", "tsx", "sdk/cli/main.ts", "canon", "--profile", "jcs", "-"];
  const result = spawnSync(process.execPath, args, { cwd: ROOT, input: '{"b":1, "a":2}', encoding: "utf8" });
  expect(result).toMatchObject({ status: 0, stdout: '{"a":2,"b":1}' });
});

it("exits with 2 and no stack for misuse", async () => {
  const json = file({});
  const lines = [
    [],
    ["nonsense"],
    ["zpk1"],
    ["canon"],
    ["canon", "--profile", "xml", json],
    ["canon", `${json}.absent`],
    ["canon", ROOT],
    ["zpk1", "pack", "--canon", "utf8_exact", json],
    ["zpk1", "pack", "--canon", "utf8_exact", "--algo", "sha256", "--tag", "a b", json],
    ["zlar", "sign", json, "--key", json],
    ["korzent", "verify", json],
    ["korzent", "verify", json, "--trust-root", json],
  ];
  for (const args of lines) {
    expect(await runCli(args), args.join(" ")).toEqual({
      code: 2,
      stdout: "",
      stderr: expect.not.stringContaining("    at "),
    });
  }
  expect(await runCli(["ledger", "verify", "--help"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("--checkpoint"),
  });
});

it("zpk1 packs and checks", async () => {
  const packed = await runCli([
    "zpk1",
    "pack",
    "--canon",
    "json_sorted_compact",
    "--algo",
    "blake3",
    "--tag",
    "t",
    file('{"b":1, "a":2}'),
  ]);
  const text = packed.stdout.trimEnd();
  expect(await runCli(["zpk1", "check", text])).toMatchObject(VALID);
  expect(await runCli(["zpk1", "check", text, file({ a: 2, b: 1 })])).toMatchObject(VALID);
  expect(await runCli(["zpk1", "check", text, file({ a: 3 })])).toMatchObject(invalid("DIGEST_MISMATCH"));
  expect(await runCli(["zpk1", "check", packed.stdout])).toMatchObject(invalid("INVALID_ZPK1"));
});

it("zlar makes a key, never overwrites it, signs and verifies", async () => {
  const key = join(temporaryFolder(), "key.pem");
  const publicKey = file((await runCli(["zlar", "keygen", key])).stdout);
  const pem = readFileSync(key, "utf8");
  expect((await runCli(["zlar", "keygen", key])).code).toBe(2);
  expect([readFileSync(key, "utf8"), statSync(key).mode & 0o777]).toEqual([pem, 0o600]);
  const { stdout } = await runCli(["zlar", "sign", file({ n: 1 }), "--key", key, "--encoding", "v0"]);
  const verify = (content: string) => runCli(["zlar", "verify", file(content), "--key", publicKey]);
  expect(JSON.parse(stdout).signature).toMatch(/==$/);
  expect(await verify(stdout)).toMatchObject(VALID);
  expect(await verify(stdout.replace(": 1", ": 2"))).toMatchObject(invalid("INVALID_SIGNATURE"));
  expect(await verify(stdout.replace(": 1", ": 1.0000000000000000001"))).toMatchObject(
    invalid("INVALID_JSON"),
  );
});

it("tells how to convert a key in DER form", async () => {
  const { privateKey, publicKey } = generateKeyPairSync("ed25519");
  for (const der of [
    privateKey.export({ type: "pkcs8", format: "der" }),
    publicKey.export({ type: "spki", format: "der" }),
  ]) {
    expect(await runCli(["zlar", "verify", file({}), "--key", file(der)])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("Convert it to PEM"),
    });
  }
});

it("korzent takes a key or a file, and a parent", async () => {
  const key = Buffer.from(roots[0]!.publicKey).toString("base64url");
  const verify = (content: unknown, ...more: string[]) =>
    runCli(["korzent", "verify", file(content), "--trust-root", key, ...more]);
  expect(await verify(execution, "--parent", file(allow))).toMatchObject(VALID);
  expect(await verify(execution, "--parent", file(deny))).toMatchObject(invalid("PARENT_NOT_ALLOW"));
  expect(await verify(JSON.stringify(allow).replace("{", '{"decision":"DENY",'))).toMatchObject(
    invalid("INVALID_JSON"),
  );
  const named = ["korzent", "verify", file(allow), "--trust-root", file(`root k2 ${key}\n`)];
  expect(await runCli(named)).toMatchObject(invalid("SIGNING_KEY_UNKNOWN"));
});

itWithVectors("npm run verify works as Korzent's appendix shows, with paths from where it is typed", () => {
  const cwd = temporaryFolder();
  copyFileSync(publishedPath("korzent/attempt_deny.receipt.json"), join(cwd, "receipt.json"));
  const args = [
    "--prefix",
    ROOT,
    "run",
    "--silent",
    "verify",
    "--",
    "receipt.json",
    "--trust-root",
    publishedPath("korzent/demo_pubkey.txt"),
  ];
  expect(spawnSync("npm", args, { cwd, encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "VALID OK\n",
  });
});

it("refuses a ZPK1 argument whose bytes were not UTF-8", async () => {
  const tag = Buffer.from([0x61, 0xff]).toString();
  const text = `ZPK1|canon=utf8_exact|algo=sha256|tag=${tag}|digest=${"a".repeat(64)}`;
  expect(await runCli(["zpk1", "check", text])).toMatchObject(invalid("INVALID_ZPK1"));
  const pack = ["zpk1", "pack", "--canon", "utf8_exact", "--algo", "sha256", "--tag", tag, file("abc")];
  expect(await runCli(pack)).toMatchObject({ code: 2, stdout: "" });
});
