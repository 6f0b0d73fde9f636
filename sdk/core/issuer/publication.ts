import { base64urlnopad } from "@scure/base";
import { UnixTime } from "../calendar.js";
import { EWalletError } from "../errors.js";
import { integerBetween, textMatching } from "../parse.js";
import { verifyZlar } from "../zlar/signature.js";

/** What orders and ages the documents that an issuer publishes. */
export interface Publication {
  /** Rises with each signing. A reader refuses a lower one than it has seen. */
  sequence: number;
  issuedAt: number;
  expiresAt: number;
}

export const ZlarSignature = textMatching(/^[\w-]{86}$/, "an Ed25519 signature in base64url");

export const PUBLICATION_FIELDS = {
  sequence: integerBetween(0, Number.MAX_SAFE_INTEGER),
  issuedAt: UnixTime,
  expiresAt: UnixTime,
  signature: ZlarSignature,
};

export function checkIssuerSignature(
  document: object,
  identityKey: string,
  code: string,
  subject: string,
): void {
  if (!verifyZlar(document, base64urlnopad.decode(identityKey))) {
    throw new EWalletError(code, `${subject} is not signed by its issuer`);
  }
}

/** Both addresses are relative to the issuer's origin, so no document can point a wallet elsewhere. */
export const ISSUER_DOCUMENT_PATH = "/.well-known/ewallet-issuer";

export function statusListPath(keyId: string): string {
  return `/.well-known/ewallet-status/${keyId}`;
}
