import { spawn, type ChildProcess } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { serve } from "../test-support/server.js";
import { launchWallet } from "../test-support/wallet.js";
import { commitSources, ENVIRONMENT, newProject, packTarball, ROOT, run } from "./test-support/project.js";

let project: ReturnType<typeof newProject>;
const servers: ChildProcess[] = [];

test.describe.configure({ mode: "parallel", timeout: 480_000 });
test.beforeEach(() => void (project = newProject()));
test.afterEach(() => {
  // Each leads its own process group, which holds what its shell and npx started.
  for (const { pid, exitCode } of servers.splice(0)) if (exitCode === null) process.kill(-pid!, "SIGKILL");
  project.remove();
});

async function expectPackageToWork(folder: string, typeChecks: string) {
  cpSync(join(import.meta.dirname, "fixtures/consumer.mts"), join(folder, "consumer.mts"));
  const nodeTypes = ["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node"];
  const tsc = [
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    ...nodeTypes,
  ];
  await run(folder, "node", ...tsc, typeChecks, "consumer.mts");
  expect(JSON.parse(await run(folder, "node", "consumer.mjs"))).toEqual({
    reason: "VALID",
    again: "REPLAYED_NONCE",
    revealed: { licenseCountry: "DK" },
    digits: 64,
    script: 200,
    hasWallet: false,
    loaded: true,
  });
}

async function freePorts() {
  const probes = [await serve(), await serve()];
  await Promise.all(probes.map((probe) => probe.close()));
  return probes.map(({ origin }) => new URL(origin).port) as [string, string];
}

/** Saves the guide's files and types its commands, in order. */
async function followGuide(folder: string, guide: string, addresses: string[]) {
  for (const [, name, language, text] of guide.matchAll(/(?:`([\w.]+)`:\n\n)?```(\w+)\n([^]*?)```/g)) {
    if (language !== "sh") writeFileSync(join(folder, name!), text!);
    for (const command of language === "sh" ? text!.trim().split("\n") : []) {
      if (!/ serve$|^node /.test(command)) {
        await run(folder, "sh", "-c", command);
        continue;
      }
      servers.push(
        spawn(command, {
          cwd: folder,
          env: ENVIRONMENT,
          shell: true,
          detached: true,
          stdio: ["ignore", "ignore", "inherit"],
        }),
      );
      const address = addresses[servers.length - 1]!;
      await expect.poll(() => fetch(address).then(Boolean, () => false), { timeout: 60_000 }).toBe(true);
    }
  }
}

test("from the tarball, the guide leads to a gated page and the package works", async () => {
  const { tarball, files } = await packTarball(project.parent);
  expect(files.filter((path) => /\.test\.|test-support|\.pem$|^sdk\//.test(path))).toEqual([]);
  const [issuerPort, sitePort] = await freePorts();
  const changes: Record<string, string> = { 8400: issuerPort, 3000: sitePort };
  const guide = readFileSync(join(ROOT, "docs/guide.md"), "utf8")
    .replace(/\b(8400|3000)\b/g, (port) => changes[port]!)
    .replace(/\/path\/to\/\S+/, tarball);
  expect(/```js\n([^]*?)```/.exec(guide)![1]!.trim().split("\n").length).toBeLessThanOrEqual(15);
  const site = `http://localhost:${sitePort}`;
  await followGuide(project.folder, guide, [`http://localhost:${issuerPort}`, site]);

  const wallet = await launchWallet();
  try {
    const page = await wallet.context.newPage();
    await page.goto(/http[^\s,"]+/.exec(readFileSync(join(project.folder, "people-links.csv"), "utf8"))![0]);
    await page.getByRole("button", { name: /add/i }).click();
    await wallet.acceptOffer();
    expect(await (await page.goto(site))!.text()).not.toContain("cellar");
    await page.getByRole("button", { name: "Verify with EWallet" }).click();
    await wallet.approve();
    await expect(page.getByRole("heading", { name: "Welcome to the wine cellar" })).toBeVisible();
  } finally {
    await wallet.close();
  }
  // This checks the package's declarations themselves too, which the other install then need not.
  await expectPackageToWork(project.folder, "--skipDefaultLibCheck");
});

test("from a git URL, the package builds itself and works", async () => {
  const { folder, parent } = project;
  writeFileSync(join(folder, "package.json"), "{}");
  await run(folder, "npm", "install", await commitSources(parent));
  await expectPackageToWork(folder, "--skipLibCheck");
  expect(await run(folder, "npx", "ewallet", "init")).toContain("ewallet trust add");
});
