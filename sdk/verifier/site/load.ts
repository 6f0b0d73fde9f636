import { existsSync, statSync } from "node:fs";
import { EWalletError } from "../../core/errors.js";
import { parseOptions, type VerifierOptions } from "../options.js";
import { openContext, verifierOf, type Verifier } from "../verifier.js";
import { DEFAULT_DIRECTORY, openSiteFolder, readText } from "./folder.js";

/** Policies and issuers come from the signed registry alone. */
export type SiteOptions = Partial<Omit<VerifierOptions, "policies" | "issuers" | "stateDirectory">>;

const WATCH_INTERVAL_MS = 1000;

/** Changes whenever the file does. Polling works on every file system, where change events do not. */
function stampOf(path: string): string {
  try {
    const { ino, size, ctimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${ctimeNs}`;
  } catch {
    return "unreadable";
  }
}

function readSecret(path: string): string {
  if (existsSync(path)) return readText(path, (text) => text.trim());
  const remedy = "Write at least 32 random characters to it, or give loadVerifier the option secret";
  throw new EWalletError("INVALID_CONFIG", `${path} is missing, as it is kept out of git. ${remedy}`);
}

/**
 * Starts a verifier from the folder that `ewallet init` wrote; `options` override its `config.json`.
 * It follows the registry, so `ewallet policy` and `ewallet trust` take effect within a second.
 *
 * @example
 * const verifier = await loadVerifier("ewallet");
 */
export async function loadVerifier(
  directory = DEFAULT_DIRECTORY,
  options: SiteOptions = {},
): Promise<Verifier> {
  if (typeof directory !== "string") {
    throw new EWalletError("INVALID_CONFIG", "loadVerifier takes the site's folder first, then the options");
  }
  const stray = ["policies", "issuers", "stateDirectory"].find((name) => name in options);
  if (stray) throw new EWalletError("INVALID_CONFIG", `loadVerifier takes ${stray} from the site's folder`);
  const site = openSiteFolder(directory);
  let stamp = stampOf(site.pathOf("registry"));
  let registry = site.readRegistry();
  const context = await openContext(
    parseOptions({
      ...site.config,
      ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
      secret: options.secret ?? readSecret(site.pathOf("secret")),
      policies: registry.policies,
      issuers: registry.issuers,
      stateDirectory: site.pathOf("state"),
    }),
  );

  /** A refused registry leaves the last good one in force. */
  function attempt(step: () => void): Error[] {
    try {
      step();
      return [];
    } catch (error) {
      context.report(error);
      return [error as Error];
    }
  }
  function adopt(): void {
    stamp = stampOf(site.pathOf("registry"));
    registry = site.readRegistry(registry.sequence);
    for (const fault of context.catalog.configure(registry.policies)) {
      context.report(new EWalletError("INVALID_CONFIG", fault));
    }
    context.trust.configure(registry.issuers);
    site.markSeen(registry.sequence);
  }
  const refresh = async (): Promise<Error[]> => [...attempt(adopt), ...(await context.trust.refresh())];

  attempt(() => site.markSeen(registry.sequence));
  const watch = setInterval(() => {
    if (stampOf(site.pathOf("registry")) !== stamp) void refresh();
  }, WATCH_INTERVAL_MS).unref();

  const verifier = verifierOf(context);
  return {
    ...verifier,
    refresh,
    close() {
      clearInterval(watch);
      return verifier.close();
    },
  };
}
