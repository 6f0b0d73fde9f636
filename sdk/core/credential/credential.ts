import { poseidon1 } from "poseidon-lite/poseidon1";
import { poseidon13 } from "poseidon-lite/poseidon13";
import * as v from "valibot";
import { DAY, UnixTime } from "../calendar.js";
import { FieldElement, randomField } from "../field.js";
import { SecureOrigin } from "../origin.js";
import { FormatVersion, integerBetween, parseAs } from "../parse.js";
import { STATUS_LIST_SIZE } from "../status/tree.js";
import { encodeClaims, parseClaims, type Claims } from "./claims.js";
import {
  CurvePointJson,
  eddsaPublicKey,
  eddsaSign,
  EddsaSignatureJson,
  eddsaVerify,
  type CurvePoint,
  type EddsaSignature,
} from "./eddsa.js";
import { CredentialSchemaJson, schemaHash, type CredentialSchema } from "./schema.js";

/** What an issuer's signature covers. */
export interface CredentialContent {
  schema: CredentialSchema;
  claims: Claims;
  /** Poseidon of the holder secret. */
  holderCommitment: string;
  notBefore: number;
  /** The first instant at which the credential is no longer good: always a midnight UTC. */
  expiresAt: number;
  statusIndex: number;
}

export interface Credential extends CredentialContent {
  format: "ewallet-credential";
  version: 1;
  /** The issuer's origin. */
  issuer: string;
  issuerKey: CurvePoint;
  signature: EddsaSignature;
}

const CredentialJson = v.pipe(
  v.strictObject({
    format: v.literal("ewallet-credential"),
    version: FormatVersion,
    issuer: SecureOrigin,
    schema: CredentialSchemaJson,
    claims: v.unknown(),
    holderCommitment: FieldElement,
    notBefore: UnixTime,
    // A proof shows the expiry in the last hours, and an exact second would single the holder out.
    expiresAt: v.pipe(UnixTime, v.multipleOf(DAY, "must be a midnight UTC")),
    statusIndex: integerBetween(0, STATUS_LIST_SIZE - 1),
    issuerKey: CurvePointJson,
    signature: EddsaSignatureJson,
  }),
  v.check(({ notBefore, expiresAt }) => notBefore < expiresAt, "must start before it expires"),
);

/** Checks the form alone; see `hasValidSignature`. */
export function parseCredential(value: unknown): Credential {
  const credential = parseAs(CredentialJson, value, "INVALID_CREDENTIAL", "Credential");
  return { ...credential, claims: parseClaims(credential.schema, credential.claims) };
}

/** A fresh secret for one credential. Sharing one between credentials would let their issuers link them. */
export function generateHolderSecret(): string {
  return randomField().toString();
}

export function holderCommitmentOf(holderSecret: string): string {
  return poseidon1([BigInt(holderSecret)]).toString();
}

/** The message that the issuer signs. `circuits/credential.circom` computes the same. */
export function credentialDigest(content: CredentialContent): bigint {
  return poseidon13([
    schemaHash(content.schema),
    BigInt(content.holderCommitment),
    BigInt(content.notBefore),
    BigInt(content.expiresAt),
    BigInt(content.statusIndex),
    ...encodeClaims(content.schema, content.claims),
  ]);
}

export function signCredential(
  issuer: string,
  content: CredentialContent,
  privateKey: Uint8Array,
): Credential {
  return parseCredential({
    format: "ewallet-credential",
    version: 1,
    issuer,
    ...content,
    issuerKey: eddsaPublicKey(privateKey),
    signature: eddsaSign(privateKey, credentialDigest(content)),
  });
}

/** Whether the credential's own `issuerKey` signed it. Whose key that is, the caller must check. */
export function hasValidSignature(credential: Credential): boolean {
  return eddsaVerify(credential.issuerKey, credentialDigest(credential), credential.signature);
}

export function validityAt(
  { notBefore, expiresAt }: CredentialContent,
  now: number,
): "VALID" | "NOT_YET_VALID" | "EXPIRED_CREDENTIAL" {
  if (now < notBefore) return "NOT_YET_VALID";
  return now < expiresAt ? "VALID" : "EXPIRED_CREDENTIAL";
}
