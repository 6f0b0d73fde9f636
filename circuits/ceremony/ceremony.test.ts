import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { cp, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { curves, groth16, powersOfTau } from "snarkjs";
import { afterAll, beforeAll, expect, it } from "vitest";
import { runCli } from "../../sdk/cli/test-support/run-cli.js";
import { hashRef } from "../../sdk/core/field.js";
import { readCircuitFiles } from "../../sdk/holder/circuit-files.js";
import { openSiteFolder } from "../../sdk/verifier/site/folder.js";
import { initSite } from "../../sdk/verifier/site/init.js";
import { compileCircuit } from "../compile.js";
import {
  applyBeacon,
  contribute,
  installKeys,
  releaseWorkers,
  startCeremony,
  verifyCeremony,
} from "./index.js";

/** A tiny circuit stands in for this one, with as many public signals. */
const CIRCUIT = "age_verification_v1";
const SOURCE = `pragma circom 2.0.0;
template Root() { signal input known[14]; signal input root; known[0] === root * root; }
component main { public [known] } = Root();`;
const BEACON = { value: "5a".repeat(32), iterations: 10 };

let scratch: string;
let inputs: { ptau: string; ptauHash: string; r1cs: string };
let receipts: string[];
const path = (...names: string[]) => join(scratch, ...names);
const json = async (...names: string[]) => JSON.parse(await readFile(path(...names), "utf8"));
const flags = () => ["--ptau", inputs.ptau, "--ptau-hash", inputs.ptauHash, "--r1cs", inputs.r1cs];

async function using(name: string, algorithm = "sha256") {
  const ptauHash = createHash(algorithm)
    .update(await readFile(path(name)))
    .digest("hex");
  return { ptau: path(name), ptauHash, r1cs: path("compiled") };
}

beforeAll(async () => {
  scratch = await mkdtemp(join(tmpdir(), "ewallet-ceremony-"));
  await writeFile(path(`${CIRCUIT}.circom`), SOURCE);
  await compileCircuit(path(`${CIRCUIT}.circom`), path("compiled"));
  await powersOfTau.newAccumulator(await curves.getCurveFromName("bn128"), 4, path("empty.ptau"));
  await powersOfTau.contribute(path("empty.ptau"), path("unprepared.ptau"), "test", "entropy");
  await powersOfTau.preparePhase2(path("unprepared.ptau"), path("good.ptau"));
  inputs = await using("good.ptau", "blake2b512");

  await startCeremony(path("started"), inputs);
  await cp(path("started"), path("finished"), { recursive: true });
  receipts = [
    await contribute(path("finished"), "Board"),
    await contribute(path("finished"), "Auditor"),
    await applyBeacon(path("finished"), BEACON),
  ];
});

afterAll(async () => {
  await releaseWorkers();
  await rm(scratch, { recursive: true, force: true });
});

it("starts only from a prepared file with the given hash and a sound transcript", async () => {
  const start = (given) => startCeremony(path("refused"), given);
  await expect(start({ ...inputs, ptauHash: "0".repeat(64) })).rejects.toThrow(
    /does not have the given hash/,
  );
  await expect(start({ ...inputs, ptauHash: "" })).rejects.toThrow(/64 or 128 hex digits/);
  await expect(start(await using("empty.ptau"))).rejects.toThrow(/no contribution/);
  await expect(start(await using("unprepared.ptau"))).rejects.toThrow(/not prepared/);
  await expect(start(await using(`${CIRCUIT}.circom`))).rejects.toThrow(
    /does not verify: Invalid File format$/,
  );

  // The fourth power in place of the third: still a point on the curve.
  const altered = await readFile(inputs.ptau);
  await writeFile(path("altered.ptau"), altered.copyWithin(80 + 3 * 64, 80 + 4 * 64, 80 + 5 * 64));
  await expect(start(await using("altered.ptau"))).rejects.toThrow(/Powers do not match/);
  await expect(contribute(path("refused"), "Board")).rejects.toThrow(/no ceremony/);
});

it("keeps the steps in order", async () => {
  await expect(startCeremony(path("started"), inputs)).rejects.toThrow(/already/);
  await expect(applyBeacon(path("started"), BEACON)).rejects.toThrow(/protects nothing alone/);
  await expect(applyBeacon(path("finished"), { ...BEACON, value: "5a" })).rejects.toThrow(/32 to 128 bytes/);
  await expect(contribute(path("finished"), "Latecomer")).rejects.toThrow(/closed/);
  const unfinished = await verifyCeremony(path("started"), inputs);
  await expect(installKeys(unfinished, path("nowhere"))).rejects.toThrow(/not finished/);
});

it("refuses a key that was altered, and one that drops a recorded step", async () => {
  const key = (step: number) => path("spoilt", `${CIRCUIT}.000${step}.zkey`);
  await cp(path("finished"), path("spoilt"), { recursive: true });
  const altered = await readFile(key(3));
  // In the H section, which ends where the contributions begin.
  const end = altered.lastIndexOf(Buffer.from([10, 0, 0, 0]), altered.indexOf("Board") - 400);
  await writeFile(key(3), altered.copyWithin(end - 64, end - 128, end - 64));
  await expect(verifyCeremony(path("spoilt"), inputs)).rejects.toThrow(/does not verify: H section/);
  await cp(key(2), key(3));
  await expect(verifyCeremony(path("spoilt"), inputs)).rejects.toThrow(/do not hold the steps/);
});

it("lists the receipts from the built command, which exits by itself", async () => {
  const command = ["lib/sdk/cli/main.js", "ceremony", "verify", "--folder", path("finished"), ...flags()];
  expect((await promisify(execFile)(process.execPath, command)).stdout.split("\n")).toEqual([
    `1. ${receipts[0]}  "Board"`,
    `2. ${receipts[1]}  "Auditor"`,
    `3. ${receipts[2]}  beacon ${BEACON.value}`,
    `VALID: ${CIRCUIT}. The ceremony is finished.`,
    "",
  ]);
});

it("installs keys that prove, and binds a site's registry to them", async () => {
  const verified = await verifyCeremony(path("finished"), inputs);
  await expect(installKeys(verified, path("artifacts"))).rejects.toThrow(/compiled from other sources/);
  await cp("circuits/artifacts", path("artifacts"), { recursive: true });
  await cp(path("compiled", `${CIRCUIT}.wasm`), path("artifacts", CIRCUIT, "circuit.wasm"));
  const before = await json("artifacts", "manifest.json");
  before.circuits[CIRCUIT].wasm = hashRef(await readFile(path("compiled", `${CIRCUIT}.wasm`)));
  await writeFile(path("artifacts", "manifest.json"), JSON.stringify(before));
  initSite(path("site"), { origin: "https://shop.example", allowDevelopmentKeys: true });

  const places = ["--folder", path("finished"), "--artifacts", path("artifacts"), "--dir", path("site")];
  expect((await runCli(["ceremony", "install", ...places, ...flags()])).code).toBe(0);
  const manifest = await json("artifacts", "manifest.json");
  const { setup, verificationKeyFingerprint } = manifest.circuits[CIRCUIT];
  expect(setup).toBe("ceremony");
  expect(manifest.circuits.claims_v1).toEqual(before.circuits.claims_v1);
  const { policies } = openSiteFolder(path("site")).readRegistry();
  expect(policies.find(({ policyId }) => policyId === "age_over_18")).toMatchObject({
    verificationKeyFingerprint,
  });

  const read = async (name) => new Uint8Array(await readFile(path("artifacts", name)));
  const { wasm, zkey } = await readCircuitFiles(CIRCUIT, manifest, read);
  const { proof, publicSignals } = await groth16.fullProve({ known: Array(14).fill(9), root: 3 }, wasm, zkey);
  const verificationKey = await json("artifacts", CIRCUIT, "verification_key.json");
  expect(await groth16.verify(verificationKey, publicSignals, proof)).toBe(true);
  expect(await groth16.verify(verificationKey, publicSignals.with(0, "10"), proof)).toBe(false);
});
