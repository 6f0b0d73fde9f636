/** Ledger-Kernel entries and attestations. */
import { blake3 } from "@noble/hashes/blake3.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { base64urlnopad } from "@scure/base";
import * as v from "valibot";
import { canonicalJson } from "../json/canonical.js";
import { parseAs, textMatching } from "../parse.js";
import { portableEd25519 } from "../zlar/ed25519.js";
import { publicKeyOf } from "../zlar/keys.js";
import { didKeyOf } from "./did-key.js";
import { isTimestamp, toTimestamp } from "./timestamp.js";

const EntryId = textMatching(/^[0-9a-f]{64}$/, "64 lower-case hex digits");
const Timestamp = v.pipe(v.string(), v.check(isTimestamp, "must be an RFC 3339 time"));

const AttestationJson = v.strictObject({
  signer: v.string(),
  algorithm: v.picklist(["ed25519", "p256", "rsa-pss-sha256"]),
  signature: textMatching(/^[\w-]+=*$/, "base64url"),
  scope: v.string(),
  timestamp: Timestamp,
  keyHint: v.optional(v.string()),
});

const EntryJson = v.strictObject({
  id: EntryId,
  parent: v.optional(v.nullable(EntryId)),
  timestamp: Timestamp,
  author: v.strictObject({ id: v.string(), name: v.optional(v.string()), email: v.optional(v.string()) }),
  payload: v.strictObject({
    type: v.string(),
    data: v.custom<unknown>((data) => data !== undefined, "is missing"),
  }),
  attestations: v.array(AttestationJson),
});

export type Attestation = v.InferOutput<typeof AttestationJson>;
export type LedgerEntry = v.InferOutput<typeof EntryJson>;

export interface EntryDraft {
  /** The id of the entry before, or null for the first. */
  parent: string | null;
  payload: LedgerEntry["payload"];
  /** Unix seconds. */
  time: number;
  /** Default: the signer's did:key. */
  author?: LedgerEntry["author"];
}

export function parseEntry(value: unknown): LedgerEntry {
  return parseAs(EntryJson, value, "MALFORMED_ENTRY", "Entry");
}

/** An id cannot be part of its own preimage, so `id` is left out with `attestations`. */
function preimageOf(entry: object): Uint8Array {
  return utf8ToBytes(canonicalJson({ ...entry, id: undefined, attestations: undefined }, "ledger"));
}

export function entryIdOf(entry: object): string {
  return bytesToHex(blake3(preimageOf(entry)));
}

/** The SHA-256 mirror of the id. */
export function entrySha256Of(entry: object): string {
  return bytesToHex(sha256(preimageOf(entry)));
}

export function attestedBytes(id: string): Uint8Array {
  return utf8ToBytes(`ledger-entry:${id}`);
}

/** A copy of the entry with one more attestation. The id stays the same. */
export function attestEntry(
  entry: LedgerEntry,
  privateKey: Uint8Array,
  { time, scope = "append" }: { time: number; scope?: string },
): LedgerEntry {
  const attestation: Attestation = {
    signer: didKeyOf(publicKeyOf(privateKey)),
    algorithm: "ed25519",
    signature: base64urlnopad.encode(portableEd25519.sign(attestedBytes(entry.id), privateKey)),
    scope,
    timestamp: toTimestamp(time),
  };
  return { ...entry, attestations: [...entry.attestations, attestation] };
}

/** A new entry, attested by its writer. */
export function createEntry(
  { parent, payload, time, author }: EntryDraft,
  privateKey: Uint8Array,
): LedgerEntry {
  const body = {
    parent,
    timestamp: toTimestamp(time),
    author: author ?? { id: didKeyOf(publicKeyOf(privateKey)) },
    payload,
  };
  return attestEntry(parseEntry({ ...body, id: entryIdOf(body), attestations: [] }), privateKey, { time });
}
