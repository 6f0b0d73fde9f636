import { createHash, randomBytes } from "node:crypto";
import { parse, serialize } from "hono/utils/cookie";
import type { Context, Passed } from "../context.js";
import type { Session } from "../verdict.js";
import { createSealer } from "./seal.js";

/** A Fetch `Request`, or node:http's or Express's. */
export interface RequestLike {
  headers: Headers | Record<string, string | string[] | undefined>;
}

export function headerOf({ headers }: RequestLike, name: string): string {
  const value =
    typeof headers.get === "function" ? (headers as Headers).get(name) : Reflect.get(headers, name);
  return typeof value === "string" ? value : "";
}

interface Sealed {
  session: Session;
  policyHash: string;
  fingerprint: string;
  keyId: string;
  auditTicket?: string;
}

/** Two cookies: one ties a challenge to the browser that asked, and one for each policy holds the session. */
export interface Cookies {
  /** A new id if the browser has none, so that it matches no challenge. `cookie` stores it. */
  browserOf(request: RequestLike): { id: string; cookie: string };
  startSession(passed: Passed): { expiresAt: number; cookies: string[] };
  endSession(policyId: string): string[];
  readSession(request: RequestLike, policyId: string, range?: string): Sealed | undefined;
}

/** Browsers drop a cookie past 4,096 bytes. Four long revealed claims need a second one, and never a third. */
const PART_LENGTH = 3900;

export function createCookies(context: Context): Cookies {
  const { origin, catalog, trust, now } = context;
  const sealer = createSealer(context.secret ?? randomBytes(32), origin);
  const secure = origin.startsWith("https:");
  // Cookies ignore ports, so the name tells sites on one host apart. `__Host-` keeps subdomains from setting it.
  const stem = `${secure ? "__Host-" : ""}ewallet-${createHash("sha256").update(origin).digest("hex").slice(0, 8)}`;
  const partNames = (policyId: string): [string, string] => [`${stem}-${policyId}`, `${stem}-${policyId}~2`];
  const read = (request: RequestLike, name: string): string =>
    parse(headerOf(request, "cookie"), name)[name] ?? "";
  const write = (name: string, value: string, maxAge: number): string =>
    serialize(name, value, { path: "/", httpOnly: true, sameSite: "Lax", secure, maxAge });

  function writeSession(policyId: string, text: string, maxAge: number): string[] {
    return partNames(policyId)
      .slice(0, text.length < PART_LENGTH ? 1 : 2)
      .map((name, part) => write(name, text.slice(part * PART_LENGTH, (part + 1) * PART_LENGTH), maxAge));
  }
  function sessionText(request: RequestLike, policyId: string): string {
    const [first, second] = partNames(policyId);
    const start = read(request, first);
    return start.length < PART_LENGTH ? start : start + read(request, second);
  }

  return {
    browserOf(request) {
      const sent = read(request, stem);
      const id = /^[\w-]{43}$/.test(sent) ? sent : randomBytes(32).toString("base64url");
      return { id, cookie: write(stem, id, context.challengeLifetime) };
    },
    startSession({ verdict, policy, fingerprint, keyId }) {
      const { policyId, policyVersion, issuer, revealed, pseudonym, auditTicket } = verdict;
      const time = now();
      const expiresAt = Math.min(verdict.expiresAt, time + context.sessionLifetime);
      const session = { policyId, policyVersion, issuer, expiresAt, revealed, pseudonym };
      const sealed: Sealed = { session, policyHash: policy.hash, fingerprint, keyId, auditTicket };
      return {
        expiresAt,
        cookies: writeSession(policyId, sealer.seal(policyId, sealed), Math.max(0, expiresAt - time)),
      };
    },
    endSession: (policyId) => partNames(policyId).map((name) => write(name, "", 0)),
    readSession(request, policyId, range) {
      if (catalog.versionsOf(policyId).length === 0) return undefined;
      const sealed = sealer.open(policyId, sessionText(request, policyId)) as Sealed | undefined;
      if (!sealed || sealed.session.expiresAt <= now()) return undefined;
      const { session, policyHash, fingerprint, keyId } = sealed;
      // Blocking or redefining the policy, dropping the issuer and retiring its key each end a session at once.
      const schemaId = catalog.admitted(policyId, policyHash, range)?.question.schema.schemaId;
      return schemaId === undefined ||
        trust.hasWithdrawn(schemaId, { issuer: session.issuer, fingerprint, keyId })
        ? undefined
        : sealed;
    },
  };
}
