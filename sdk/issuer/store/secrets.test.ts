import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { DAY } from "../../core/calendar.js";
import { BUILT_IN_SCHEMAS } from "../../core/credential/schema.js";
import { sweepOffers } from "../offers/row.js";
import { importRegister } from "../register/import.js";
import { DOCTOR, runningIssuer, START } from "../test-support/running-issuer.js";

/** Read by another process: closing a file here would drop SQLite's locks on it. */
function filesIn(directory: string) {
  const script = 'for (const name of fs.readdirSync(".")) process.stdout.write(fs.readFileSync(name))';
  return execFileSync(process.execPath, ["-e", script], { cwd: directory, maxBuffer: 2 ** 26 });
}

const sealedBy = ({ db }, table: string, where = "1") =>
  db
    .all(`SELECT sealed FROM ${table} JOIN secrets ON secrets.id = secretId WHERE ${where}`)
    .map(({ sealed }) => sealed);

it("stores no claim or code that the files alone give away, and leaves no trace once collected", async () => {
  const { directory, store, offer, collect } = await runningIssuer();
  const offered = await offer({ schema: "identity", claims: { birthDate: "1931-02-03" } });
  const [claims] = sealedBy(store, "offers");
  const waiting = filesIn(directory);
  expect(waiting.includes(claims)).toBe(true);
  for (const secret of ["1931-02-03", offered.claimUrl.split("#")[1]])
    expect(waiting.includes(secret)).toBe(false);

  const { acknowledge } = await collect(offered.offer);
  const [forResending] = sealedBy(store, "offers");
  expect([claims, forResending].map((sealed) => filesIn(directory).includes(sealed))).toEqual([false, true]);
  await acknowledge();
  expect(filesIn(directory).includes(forResending)).toBe(false);
});

it("erases expired, withdrawn and corrected claims and a rotated key, among many rows", async () => {
  const { directory, store, issuer, clock, offer } = await runningIssuer();
  const entries = Array.from({ length: 3000 }, (_, at) => ({
    reference: `R${at}`,
    claims: { ...DOCTOR, licenseType: "t".repeat(1 + (at % 90)) },
    expiresAt: at % 10 ? START + DAY / 2 : undefined,
    otherCells: [],
  }));
  await importRegister(store, BUILT_IN_SCHEMAS.licence, { entries, otherNames: [], warnings: [] });
  const before = [...sealedBy(store, "offers"), ...sealedBy(store, "keys")];

  await issuer.revoke("R10");
  await offer({ reference: "R20" });
  await issuer.rotateKey();
  clock.now += DAY;
  await sweepOffers(store);
  const text = filesIn(directory).toString("latin1");
  expect(before.filter((sealed) => text.includes(sealed.slice(0, 24)))).toEqual(
    sealedBy(store, "offers", "reference != 'R20' ORDER BY offers.id"),
  );
  expect(await issuer.list({ status: "offer_expired" })).toHaveLength(2700);
  expect(await issuer.list({ status: "offered" })).toHaveLength(299);
});

it("drops the copy for a wallet that never acknowledges after a week", async () => {
  const { store, offer, collect, clock, issuer } = await runningIssuer();
  await collect((await offer()).offer);
  clock.now += 7 * DAY;
  await sweepOffers(store);
  expect(sealedBy(store, "offers")).toEqual([]);
  expect(await issuer.revoke("DK-1001")).toEqual({ credentials: 1, offers: 0 });
});
