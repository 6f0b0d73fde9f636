import { access, constants, stat } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import type { Placement } from "../../issuer/offers/place.js";
import { misuse, systemCause } from "../io/failure.js";

const MEANINGS: Record<Placement["outcome"], string> = {
  new: "a new link",
  unchanged: "the same link as before",
  updated: "the same link as before, with the register's new values",
  collected: "no link; has the credential (--reissue replaces it)",
  outdated: "no link; has a credential with another expiry (--reissue replaces it, revoke ends it)",
  revoked: "no link (--reinstate makes one)",
  lapsed: "no link; the day in expires has passed",
};

/** Where the links go. What would make the writing fail is refused here, before anything is stored. */
export async function linksPath(register: string, out: string | undefined): Promise<string> {
  const { dir, name } = parse(register);
  const path = out ?? (register === "-" ? "-" : join(dir, `${name}-links.csv`));
  if (path === "-") return path;
  const [source, target] = await Promise.all(
    [register, path].map((file) => stat(file).catch(() => undefined)),
  );
  if (target && !target.isFile()) throw misuse(`Cannot write ${path}: it is not a file`);
  if (target && target.ino === source?.ino && target.dev === source.dev) {
    throw misuse("The links would overwrite the register. Give --out another file.");
  }
  await access(`${dirname(path)}/.`, constants.W_OK).catch((error: unknown) => {
    throw misuse(`Cannot write ${path}: ${systemCause(error)}`);
  });
  return path;
}

export function summarise(placements: Placement[], out: string): string {
  const lines = Object.entries(MEANINGS).flatMap(([outcome, meaning]) => {
    const count = placements.filter((placement) => placement.outcome === outcome).length;
    return count > 0 ? `${count.toLocaleString("en").padStart(9)} ${outcome}: ${meaning}\n` : [];
  });
  const where =
    out === "-" ? "" : `Wrote ${out}. Anyone with a link can collect, so delete it after the mailing.\n`;
  return `Imported ${placements.length.toLocaleString("en")} ${placements.length === 1 ? "row" : "rows"}:\n${lines.join("")}${where}`;
}
