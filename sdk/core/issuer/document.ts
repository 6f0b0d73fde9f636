import { base64urlnopad } from "@scure/base";
import * as v from "valibot";
import {
  CurvePointJson,
  eddsaPublicKey,
  eddsaSign,
  EddsaSignatureJson,
  eddsaVerify,
  KeyId,
  keyIdOf,
  type CurvePoint,
  type EddsaSignature,
} from "../credential/eddsa.js";
import { CredentialSchemaJson, type CredentialSchema } from "../credential/schema.js";
import { EWalletError } from "../errors.js";
import { hashRef, hashText } from "../field.js";
import { SecureOrigin } from "../origin.js";
import { displayText, FormatVersion, parseAs, textMatching } from "../parse.js";
import { publicKeyOf } from "../zlar/keys.js";
import { signZlar } from "../zlar/signature.js";
import { checkIssuerSignature, PUBLICATION_FIELDS, type Publication } from "./publication.js";

export const MAX_ISSUER_DOCUMENT_BYTES = 131_072;
export const MAX_ISSUER_KEYS = 64;
export const MAX_ISSUER_SCHEMAS = 32;

/** A key that signs credentials: `rotated` signs no more but is still good, `retired` is not. */
export interface IssuerKey {
  keyId: string;
  publicKey: CurvePoint;
  status: "active" | "rotated" | "retired";
  /** This key's signature over the identity key. Without it, one issuer could adopt another's key and un-revoke its credentials. */
  binding: EddsaSignature;
}

/** Who an issuer is, what it issues and with which keys, signed by its lasting identity key. */
export interface IssuerDocument extends Publication {
  format: "ewallet-issuer";
  version: 1;
  /** The issuer's origin. */
  issuer: string;
  name: string;
  /** Ed25519, in base64url. */
  identityKey: string;
  schemas: CredentialSchema[];
  keys: IssuerKey[];
  signature: string;
}

export const IssuerName = displayText(100);

export const IssuerDocumentJson: v.GenericSchema<IssuerDocument> = v.strictObject({
  format: v.literal("ewallet-issuer"),
  version: FormatVersion,
  issuer: SecureOrigin,
  name: IssuerName,
  identityKey: textMatching(/^[\w-]{42}[AEIMQUYcgkosw048]$/, "an Ed25519 key in base64url"),
  schemas: v.pipe(
    v.array(CredentialSchemaJson),
    v.maxLength(MAX_ISSUER_SCHEMAS),
    v.check((all) => new Set(all.map(({ schemaId }) => schemaId)).size === all.length, "repeats a schema"),
  ),
  keys: v.pipe(
    v.array(
      v.strictObject({
        keyId: KeyId,
        publicKey: CurvePointJson,
        status: v.picklist(["active", "rotated", "retired"]),
        binding: EddsaSignatureJson,
      }),
    ),
    v.maxLength(MAX_ISSUER_KEYS),
    v.check((all) => new Set(all.map(({ keyId }) => keyId)).size === all.length, "repeats a key"),
  ),
  ...PUBLICATION_FIELDS,
});

/** What a site pins, and how a request names an accepted issuer. */
export function issuerFingerprint({ identityKey }: Pick<IssuerDocument, "identityKey">): string {
  return hashRef(base64urlnopad.decode(identityKey));
}

const bindingMessage = (identityKey: string): bigint => hashText(`ewallet-key-binding:1:${identityKey}`);

/** The public entry of a new credential key. */
export function describeIssuerKey(privateKey: Uint8Array, identityPublicKey: Uint8Array): IssuerKey {
  const publicKey = eddsaPublicKey(privateKey);
  const binding = eddsaSign(privateKey, bindingMessage(base64urlnopad.encode(identityPublicKey)));
  return { keyId: keyIdOf(publicKey), publicKey, status: "active", binding };
}

const parseDocument = (value: unknown): IssuerDocument =>
  parseAs(IssuerDocumentJson, value, "INVALID_ISSUER", "Issuer document");

export function signIssuerDocument(
  content: Publication & Pick<IssuerDocument, "issuer" | "name" | "schemas" | "keys">,
  identityPrivateKey: Uint8Array,
): IssuerDocument {
  const identityKey = base64urlnopad.encode(publicKeyOf(identityPrivateKey));
  return parseDocument(
    signZlar({ format: "ewallet-issuer", version: 1, identityKey, ...content }, identityPrivateKey),
  );
}

/**
 * Checks a document from the origin `issuer`. On first contact there is no `fingerprint` to hold it to.
 * Keys already checked in `previous` skip the slow binding check. Freshness is the caller's to judge.
 */
export function verifyIssuerDocument(
  value: unknown,
  expected: { issuer: string; fingerprint?: string; previous?: IssuerDocument },
): IssuerDocument {
  const refuse = (cause: string): never => {
    throw new EWalletError("INVALID_ISSUER", `Issuer document ${cause}`);
  };
  const document = parseDocument(value);
  const { previous, fingerprint = previous && issuerFingerprint(previous) } = expected;
  if (document.issuer !== expected.issuer) refuse(`is for ${document.issuer}, not ${expected.issuer}`);
  if (fingerprint && issuerFingerprint(document) !== fingerprint)
    refuse("does not have the pinned fingerprint");
  checkIssuerSignature(document, document.identityKey, "INVALID_ISSUER", "Issuer document");
  if (previous && document.sequence < previous.sequence) refuse("is older than one already seen");

  for (const { keyId, publicKey, binding } of document.keys) {
    if (keyId !== keyIdOf(publicKey)) refuse("gives a key the wrong id");
    const isKnown = previous?.keys.some((key) => key.publicKey.join() === publicKey.join());
    if (!isKnown && !eddsaVerify(publicKey, bindingMessage(document.identityKey), binding)) {
      refuse("lists a key that is not its own");
    }
  }
  return document;
}
