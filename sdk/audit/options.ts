import * as v from "valibot";
import { UnixTime } from "../core/calendar.js";
import type { ReceiptSigner } from "../core/korzent/produce.js";
import { parseTrustRoots, type TrustRoot } from "../core/korzent/trust-roots.js";
import { didKeyOf } from "../core/ledger/did-key.js";
import { integerBetween, parseAs, textMatching } from "../core/parse.js";
import { assertKey, privateKeyFromPem, publicKeyOf } from "../core/zlar/keys.js";
import { DEFAULT_NAMESPACE } from "./ledger/location.js";
import { nativeEd25519 } from "./native-ed25519.js";

export interface AuditTrailOptions {
  /** A folder on a local disk. It becomes a bare git repository, unless it is a repository already. */
  directory: string;
  /** An Ed25519 private key: PEM text or 32 bytes. */
  signingKey: string | Uint8Array;
  /** Default `audit`. */
  namespace?: string;
  /** The receipts' `trust_root_id`, such as the site's host name. Default `site`. */
  trustRootId?: string;
  /** The public keys of earlier signing keys and of the site's other servers: PEM text or 32 bytes. */
  trustedKeys?: readonly (string | Uint8Array)[];
  /** Seconds between batches. Default 1. */
  batchSeconds?: number;
  /** Receipts an hour for DENY evaluations, and as many for attempts; the rest are counted. Default 1,000. */
  maxDenialsPerHour?: number;
  /** With less free disk space than this, every denial is counted only. Default 256 MiB. */
  minFreeBytes?: number;
  /** With this many records waiting for git, recording fails. Default 100,000. */
  maxBacklog?: number;
  /** Unix seconds. */
  now?: () => number;
  /** Told why a record or a batch failed, once until something changes. Default: standard error. */
  onError?: (error: Error) => void;
}

const Key = v.union([v.string(), v.instance(Uint8Array)], "must be PEM text or 32 bytes");
const callback = <T>(): v.GenericSchema<T> =>
  v.custom<T>((value) => typeof value === "function", "must be a function");

const OptionsJson = v.strictObject({
  directory: v.pipe(v.string(), v.nonEmpty("must not be empty")),
  signingKey: Key,
  namespace: v.optional(v.string(), DEFAULT_NAMESPACE),
  trustRootId: v.optional(textMatching(/^[!-~]{1,128}$/, "1 to 128 ASCII characters without spaces"), "site"),
  trustedKeys: v.optional(v.array(Key), []),
  batchSeconds: v.optional(v.pipe(v.number(), v.minValue(0.01), v.maxValue(3600)), 1),
  maxDenialsPerHour: v.optional(integerBetween(0, 1e9), 1000),
  minFreeBytes: v.optional(integerBetween(0, Number.MAX_SAFE_INTEGER), 256 * 1024 * 1024),
  maxBacklog: v.optional(integerBetween(1, 1e9), 100_000),
  now: v.optional(callback<() => number>()),
  onError: v.optional(callback<(error: Error) => void>()),
});

export interface Settings extends Required<
  Omit<AuditTrailOptions, "signingKey" | "trustedKeys" | "trustRootId">
> {
  publicKey: Uint8Array;
  signer: ReceiptSigner;
  trustRoots: TrustRoot[];
}

export function settingsOf(options: AuditTrailOptions): Settings {
  const { signingKey, trustedKeys, trustRootId, now, onError, ...rest } = parseAs(
    OptionsJson,
    options,
    "INVALID_CONFIG",
    "Audit trail options",
  );
  const privateKey =
    typeof signingKey === "string" ? privateKeyFromPem(signingKey) : Uint8Array.from(signingKey);
  const publicKey = publicKeyOf(privateKey);
  const others = trustedKeys.flatMap((key) =>
    typeof key === "string" ? parseTrustRoots(key) : { publicKey: assertKey(key) },
  );
  const clock = now ?? ((): number => Date.now() / 1000);
  return {
    ...rest,
    publicKey,
    signer: { trustRootId, signingKeyId: didKeyOf(publicKey), privateKey, ed25519: nativeEd25519 },
    trustRoots: [{ publicKey }, ...others],
    now: () => parseAs(UnixTime, Math.floor(clock()), "INVALID_CONFIG", "now(), in Unix seconds,"),
    onError: onError ?? ((error) => console.error(`ewallet audit trail: ${error.message}`)),
  };
}
