import * as v from "valibot";
import { UnixTime } from "../core/calendar.js";
import { EWalletError } from "../core/errors.js";
import type { Network } from "../core/issuer/download.js";
import type { DecisionLog } from "../core/korzent/decision-log.js";
import { SecureOrigin } from "../core/origin.js";
import { integerBetween, parseAs, textMatching } from "../core/parse.js";
import type { Policy } from "../core/policy/policy.js";
import { MIN_GRACE_DAYS, type ProtocolDeprecation } from "./protocols.js";
import type { ChallengeStore } from "./store/challenge-store.js";
import { createMemoryStore } from "./store/memory.js";
import { TrustedIssuers, type TrustedIssuer } from "./trust/issuer-view.js";
import type { Decision } from "./verdict.js";

export interface VerifierOptions {
  /** The site as browsers see it, such as `https://shop.example`. */
  origin: string;
  issuers: readonly TrustedIssuer[];
  /** Besides the built-in ones. One with the id and version of a built-in policy replaces it. */
  policies?: readonly Policy[];
  /** Accept circuit keys that came from no ceremony. Their maker could forge proofs. */
  allowDevelopmentKeys?: boolean;
  /** A folder of circuit artifacts, such as a ceremony's. Default: the package's own. */
  artifacts?: string;
  /** Seals session cookies: at least 32 random characters, the same in every process. Default: new at each start. */
  secret?: string;
  /** Default: this process's memory. The verifier closes it. */
  store?: ChallengeStore;
  /** Keeps what issuers have published, so that nothing older is accepted after a restart. */
  stateDirectory?: string;
  /** From `openAuditTrail`. If a receipt cannot be written, the answer is a denial. */
  audit?: DecisionLog;
  /** Where `handler` answers. Default `/ewallet`. */
  basePath?: string;
  /** Seconds in which a challenge must be met. Default 600. */
  challengeLifetime?: number;
  /** The most seconds that a session lasts. Default: as long as its proof. */
  sessionLifetime?: number;
  /** Between downloads from each issuer. Default 60,000. */
  refreshIntervalMs?: number;
  /** For each download. Default 5,000. */
  refreshTimeoutMs?: number;
  deprecatedProtocols?: readonly ProtocolDeprecation[];
  /** Hears every verdict, for logs and metrics. */
  onDecision?: (decision: Decision) => unknown;
  /** Hears of faults that no caller sees, such as a failed refresh. Default: standard error. */
  onError?: (error: Error) => unknown;
  /** Unix seconds. */
  now?: () => number;
  fetch?: Network["fetch"];
}

type Optional = "artifacts" | "secret" | "stateDirectory" | "audit" | "onDecision" | "onError";
export type Settings = Required<Omit<VerifierOptions, Optional>> & Pick<VerifierOptions, Optional>;

function having<Type>(method: keyof Type, meaning: string): v.GenericSchema<Type> {
  return v.custom<Type>(
    (value) => typeof (value as Type | null)?.[method] === "function",
    `must be ${meaning}`,
  );
}
const callback = <Type>(): v.GenericSchema<Type> =>
  v.custom<Type>((value) => typeof value === "function", "must be a function");

/** The options that are plain data, which a site's `config.json` may hold too. */
export const DATA_OPTIONS = {
  origin: SecureOrigin,
  allowDevelopmentKeys: v.optional(v.boolean(), false),
  artifacts: v.optional(v.string()),
  basePath: v.optional(textMatching(/^(?:\/[\w~-][\w.~-]*)+$/, "a path such as /ewallet"), "/ewallet"),
  challengeLifetime: v.optional(integerBetween(1, 3600), 600),
  sessionLifetime: v.optional(integerBetween(1, 72 * 3600), 72 * 3600),
  refreshIntervalMs: v.optional(integerBetween(10, 86_400_000), 60_000),
  refreshTimeoutMs: v.optional(integerBetween(1, 600_000), 5000),
  deprecatedProtocols: v.optional(
    v.array(
      v.strictObject({
        major: integerBetween(1, 1000),
        deprecatedAt: UnixTime,
        graceDays: v.optional(integerBetween(MIN_GRACE_DAYS, 36_500)),
      }),
    ),
    [],
  ),
};

const Options = v.strictObject({
  ...DATA_OPTIONS,
  issuers: TrustedIssuers,
  policies: v.optional(v.array(v.custom<Policy>((value) => typeof value === "object" && value !== null)), []),
  secret: v.optional(v.pipe(v.string(), v.minLength(32, "must be at least 32 random characters"))),
  store: v.optional(having<ChallengeStore>("spend", "a challenge store (is an await missing?)"), () =>
    createMemoryStore(),
  ),
  stateDirectory: v.optional(v.string()),
  audit: v.optional(having<DecisionLog>("recordEvaluation", "an audit trail (is an await missing?)")),
  onDecision: v.optional(callback<(decision: Decision) => unknown>()),
  onError: v.optional(callback<(error: Error) => unknown>()),
  now: v.optional(callback<() => number>()),
  fetch: v.optional(callback<Network["fetch"]>()),
});

export function parseOptions(options: VerifierOptions): Settings {
  const parsed = parseAs(Options, options, "INVALID_CONFIG", "Verifier options");
  const { now: clock = () => Date.now() / 1000, fetch: download = (url, init) => fetch(url, init) } = parsed;
  if (parsed.store.isShared && parsed.secret === undefined) {
    throw new EWalletError(
      "INVALID_CONFIG",
      "Verifier options: processes that share a store need one secret",
    );
  }
  // Every comparison with NaN is false, which would switch the time checks off.
  const now = (): number =>
    parseAs(UnixTime, Math.floor(clock()), "INVALID_CONFIG", "Verifier options: now(), in Unix seconds,");
  now();
  return { ...parsed, now, fetch: download };
}
