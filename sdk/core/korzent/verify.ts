import { base64urlnopad } from "@scure/base";
import { portableEd25519, type Ed25519 } from "../zlar/ed25519.js";
import {
  attemptIntentHash,
  INHERITED_FIELDS,
  kindOf,
  receiptIdOf,
  signedDigestOf,
  type Receipt,
  type ReceiptKind,
} from "./receipt.js";
import { fault, shapeFault, type ReceiptFault } from "./shape.js";
import type { TrustRoot } from "./trust-roots.js";

export type ReceiptVerdict = { valid: true; code: "OK"; kind: ReceiptKind; receipt: Receipt } | ReceiptFault;

export interface VerifyReceiptOptions {
  /** The evaluation that an execution claims to follow. When given, the link is checked. */
  parent?: unknown;
  /** The driver of an attempt, which its receipt does not hold. When given, section 4.10 is checked. */
  driver?: string;
  ed25519?: Ed25519;
}

function signatureFault(
  receipt: Receipt,
  roots: readonly TrustRoot[],
  ed25519: Ed25519,
): ReceiptFault | undefined {
  const underRoot = roots.filter(
    ({ trustRootId = receipt.trust_root_id }) => trustRootId === receipt.trust_root_id,
  );
  if (underRoot.length === 0) return fault("TRUST_ROOT_UNKNOWN", "trust_root_id is not a known trust root");
  const keys = underRoot.filter(
    ({ signingKeyId = receipt.signing_key_id }) => signingKeyId === receipt.signing_key_id,
  );
  if (keys.length === 0)
    return fault("SIGNING_KEY_UNKNOWN", "signing_key_id is not a key of that trust root");
  // The last character holds two bits; any other would be a second spelling of one signature.
  if (!/[AQgw]$/.test(receipt.signature))
    return fault("INVALID_SIGNATURE", "signature is not canonical base64url");
  const [signature, digest] = [base64urlnopad.decode(receipt.signature), signedDigestOf(receipt)];
  if (keys.some(({ publicKey }) => ed25519.verify(signature, digest, publicKey))) return undefined;
  return fault("INVALID_SIGNATURE", "The signature is not that of a trusted key");
}

function intentFault(receipt: Receipt, driver: string | undefined): ReceiptFault | undefined {
  if (driver === undefined || !("deny_code" in receipt)) return undefined;
  if (receipt.intent_hash === attemptIntentHash(receipt.deny_code, receipt.inputs_snapshot_hash, driver))
    return undefined;
  return fault("ATTEMPT_INTENT_MISMATCH", "intent_hash is not that of this attempt and driver");
}

function parentFault(
  receipt: Receipt,
  roots: readonly TrustRoot[],
  { parent, ed25519 }: VerifyReceiptOptions,
): ReceiptFault | undefined {
  if (parent === undefined) return undefined;
  if (!("parent_receipt_id" in receipt)) return fault("PARENT_MISMATCH", "Only an execution has a parent");
  const verdict = verifyReceipt(parent, roots, { ed25519 });
  if (!verdict.valid) return fault("PARENT_INVALID", `The parent is invalid: ${verdict.message}`);
  if (verdict.kind !== "EVALUATION" || verdict.receipt.decision !== "ALLOW") {
    return fault("PARENT_NOT_ALLOW", "The parent is not an evaluation with decision ALLOW");
  }
  if (verdict.receipt.receipt_id !== receipt.parent_receipt_id) {
    return fault("PARENT_MISMATCH", "parent_receipt_id names another receipt");
  }
  const changed = INHERITED_FIELDS.find((field) => receipt[field] !== verdict.receipt[field]);
  return changed && fault("PARENT_MISMATCH", `${changed} differs from the parent's`);
}

/** The strict verifier of Korzent section 4.11. It takes any value, and bad evidence never throws. */
export function verifyReceipt(
  value: unknown,
  trustRoots: readonly TrustRoot[],
  options: VerifyReceiptOptions = {},
): ReceiptVerdict {
  const malformed = shapeFault(value);
  if (malformed) return malformed;
  const receipt = value as Receipt;
  if (receipt.receipt_id !== receiptIdOf(receipt)) {
    return fault("RECEIPT_ID_MISMATCH", "receipt_id is not the hash of the receipt");
  }
  return (
    signatureFault(receipt, trustRoots, options.ed25519 ?? portableEd25519) ??
    intentFault(receipt, options.driver) ??
    parentFault(receipt, trustRoots, options) ?? { valid: true, code: "OK", kind: kindOf(receipt), receipt }
  );
}
