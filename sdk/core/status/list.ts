import * as v from "valibot";
import { KeyId } from "../credential/eddsa.js";
import { EWalletError } from "../errors.js";
import { FieldElement } from "../field.js";
import { checkIssuerSignature, PUBLICATION_FIELDS, type Publication } from "../issuer/publication.js";
import { FormatVersion, parseAs } from "../parse.js";
import { signZlar } from "../zlar/signature.js";
import { packBits, unpackBits, type StatusBits } from "./bits.js";
import { BRANCH_COUNT, hashBranches, pathOf, type StatusPath } from "./tree.js";

/** Bits that do not compress at all take 350 kB as base64. */
export const MAX_STATUS_LIST_BYTES = 400_000;

/** Which credentials of one issuer key are revoked, signed by the issuer's identity key. */
export interface StatusList extends Publication {
  format: "ewallet-status-list";
  version: 1;
  keyId: string;
  root: string;
  branches: string[];
  bits: string;
  signature: string;
}

export const StatusListJson: v.GenericSchema<StatusList> = v.strictObject({
  format: v.literal("ewallet-status-list"),
  version: FormatVersion,
  keyId: KeyId,
  root: FieldElement,
  branches: v.pipe(v.array(FieldElement), v.length(BRANCH_COUNT)),
  bits: v.pipe(v.string(), v.maxLength(MAX_STATUS_LIST_BYTES - 10_000)),
  ...PUBLICATION_FIELDS,
});

export function signStatusList(
  status: StatusBits,
  { keyId, sequence, issuedAt, expiresAt }: Publication & { keyId: string },
  identityPrivateKey: Uint8Array,
): StatusList {
  const list: Omit<StatusList, "signature"> = {
    format: "ewallet-status-list",
    version: 1,
    keyId,
    sequence,
    issuedAt,
    expiresAt,
    root: hashBranches(status.branches).toString(),
    branches: status.branches.map(String),
    bits: packBits(status.bits),
  };
  return signZlar(list, identityPrivateKey);
}

/** Checks the form, the key and the signature. Freshness is the caller's to judge. */
export function verifyStatusList(
  value: unknown,
  expected: { identityKey: string; keyId: string },
): StatusList {
  const list = parseAs(StatusListJson, value, "INVALID_STATUS_LIST", "Status list");
  if (list.keyId !== expected.keyId) {
    throw new EWalletError("INVALID_STATUS_LIST", "Status list is for another key");
  }
  checkIssuerSignature(list, expected.identityKey, "INVALID_STATUS_LIST", "Status list");
  return list;
}

export function statusBitsOf(list: StatusList): StatusBits {
  return { bits: unpackBits(list.bits), branches: list.branches.map(BigInt) };
}

/** The Merkle path that the circuit needs for one entry. */
export function statusPathOf(list: StatusList, index: number): StatusPath {
  const { bits, branches } = statusBitsOf(list);
  const path = pathOf(bits, branches, index);
  if (path.root.toString() !== list.root) {
    throw new EWalletError("INVALID_STATUS_LIST", "Status list: bits do not hash to its root");
  }
  return path;
}
