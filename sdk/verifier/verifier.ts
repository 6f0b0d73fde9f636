import { EWalletError } from "../core/errors.js";
import type { Policy } from "../core/policy/policy.js";
import { originHashOf, type Challenge } from "../core/protocol/challenge.js";
import { createChallenge, type ChallengeOptions } from "./challenges.js";
import { loadCircuits } from "./circuits.js";
import type { Context, Expectation } from "./context.js";
import { decide } from "./decide.js";
import { createCookies, type RequestLike } from "./http/cookies.js";
import { createAdmit, fetchGuard, honoGuard } from "./http/guard.js";
import type { Admit, GatedRoute, GuardOptions, HonoMiddleware } from "./http/guard.js";
import { createHandler, type Handler } from "./http/handler.js";
import { createNodeHandler, nodeGuard, type NodeGuard, type NodeHandler } from "./http/node.js";
import { parseOptions, type Settings, type VerifierOptions } from "./options.js";
import { createPolicies, withBuiltIns } from "./policies.js";
import { checkEnvelope } from "./protocols.js";
import { createReporter } from "./report.js";
import { createTrust } from "./trust/trust.js";
import type { Session, Verdict } from "./verdict.js";

/** Every member works detached from the object. */
export interface Verifier {
  /** Rejects with `UNKNOWN_POLICY`, `POLICY_BLOCKED`, `INCOMPATIBLE_VERSION` or `STORE_UNAVAILABLE`. */
  createChallenge(policyId: string, options?: ChallengeOptions): Promise<Challenge>;
  /** Takes any value, or JSON text, and never rejects: bad evidence gives `{ valid: false, reason }`. */
  verify(envelope: unknown, expected: Expectation): Promise<Verdict>;

  /** The routes that the browser SDK calls, under `basePath`. */
  handler: Handler;
  /** The same for node:http and Express: `app.use(verifier.nodeHandler)`. */
  nodeHandler: NodeHandler;
  /** Wraps a Fetch route. Without a session a browser gets a page that asks for the proof, and a program gets 403. */
  guard(policyId: string, route: GatedRoute, options?: GuardOptions): Handler;
  /** `app.get("/wine", verifier.nodeGuard("age_over_18"), route)` */
  nodeGuard(policyId: string, options?: GuardOptions): NodeGuard;
  /** As Hono middleware. The session is `c.get("ewallet")`. */
  honoGuard(policyId: string, options?: GuardOptions): HonoMiddleware;
  /** The request's session for a policy, if it has one. Unlike a guard, this writes no receipt. */
  getSession(request: RequestLike, policyId: string, options?: { version?: string }): Session | undefined;

  /** Adds or replaces a policy in this process. The newest 1,000 are kept; configured ids are refused. */
  addPolicy(policy: Policy): void;
  /** Downloads every issuer's keys and status lists now. Gives what went wrong, and never rejects. */
  refresh(): Promise<Error[]>;
  close(): Promise<void>;
}

/** Loads the keys and checks the configuration. `settings.policies` is the whole list. */
export async function openContext(settings: Settings): Promise<Context> {
  const { fetch, refreshTimeoutMs: timeoutMs, refreshIntervalMs, stateDirectory } = settings;
  const circuits = await loadCircuits(settings.allowDevelopmentKeys, settings.artifacts);
  const catalog = createPolicies(circuits);
  const [fault] = catalog.configure(settings.policies);
  if (fault) throw new EWalletError("INVALID_CONFIG", fault);

  const report = createReporter(settings.onError);
  const trust = createTrust({
    network: { fetch, timeoutMs },
    refreshIntervalMs,
    stateDirectory,
    onError: report,
  });
  trust.configure(settings.issuers);
  await trust.refresh();
  return { ...settings, circuits, catalog, trust, report, originHash: originHashOf(settings.origin) };
}

function readExpectation(expected: Partial<Expectation> | undefined): Expectation {
  const { policyId, session } = expected ?? {};
  return {
    policyId: typeof policyId === "string" ? policyId : "",
    session: typeof session === "string" ? session : undefined,
  };
}

export function verifierOf(context: Context): Verifier {
  const cookies = createCookies(context);
  const handler = createHandler(context, cookies);
  const admit = (policyId: string, options?: GuardOptions): Admit =>
    createAdmit(context, cookies, policyId, options);
  return {
    createChallenge: (policyId, options) => createChallenge(context, policyId, options),
    async verify(envelope, given) {
      const expected = readExpectation(given);
      return (await decide(context, expected.policyId, () => checkEnvelope(context, envelope, expected)))
        .verdict;
    },
    handler,
    nodeHandler: createNodeHandler(context, handler),
    guard: (policyId, route, options) => fetchGuard(admit(policyId, options), route),
    nodeGuard: (policyId, options) => nodeGuard(admit(policyId, options)),
    honoGuard: (policyId, options) => honoGuard(admit(policyId, options)),
    getSession: (request, policyId, options) =>
      cookies.readSession(request, policyId, options?.version)?.session,
    addPolicy: context.catalog.add,
    refresh: context.trust.refresh,
    async close() {
      await Promise.all([context.trust.close(), context.store.close()]);
    },
  };
}

/**
 * Starts a verifier. Bad configuration rejects with `INVALID_CONFIG`; an unreachable issuer does not.
 *
 * @example
 * const verifier = await createVerifier({
 *   origin: "https://shop.example",
 *   issuers: [{ issuer: "https://id.example", fingerprint: "sha256:…", schemas: ["identity"] }],
 * });
 */
export async function createVerifier(options: VerifierOptions): Promise<Verifier> {
  const settings = parseOptions(options);
  return verifierOf(await openContext({ ...settings, policies: withBuiltIns(settings.policies) }));
}
