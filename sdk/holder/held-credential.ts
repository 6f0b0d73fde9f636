import * as v from "valibot";
import {
  hasValidSignature,
  holderCommitmentOf,
  parseCredential,
  validityAt,
  type Credential,
} from "../core/credential/credential.js";
import { keyIdOf } from "../core/credential/eddsa.js";
import { EWalletError } from "../core/errors.js";
import { FieldElement } from "../core/field.js";
import { IssuerDocumentJson, type IssuerDocument, type IssuerKey } from "../core/issuer/document.js";
import { downloadIssuerDocument, downloadStatusList, type Network } from "../core/issuer/download.js";
import { canonicalJson } from "../core/json/canonical.js";
import { FormatVersion, parseAs } from "../core/parse.js";
import { isRevoked } from "../core/status/bits.js";
import { statusBitsOf, StatusListJson, type StatusList } from "../core/status/list.js";

/** A credential with all that a wallet needs to use it. Plain JSON, and secret. */
export interface HeldCredential {
  version: 1;
  credential: Credential;
  holderSecret: string;
  /** The newest that the wallet has verified. */
  issuer: IssuerDocument;
  /** The newest that the wallet has verified, for the credential's key. */
  statusList: StatusList;
}

/** `RETIRED_KEY`: the issuer has withdrawn the key that signed the credential. */
export type CredentialState = "VALID" | "NOT_YET_VALID" | "EXPIRED_CREDENTIAL" | "REVOKED" | "RETIRED_KEY";

const HeldJson = v.strictObject({
  version: FormatVersion,
  credential: v.unknown(),
  holderSecret: FieldElement,
  issuer: IssuerDocumentJson,
  statusList: StatusListJson,
});

/** Reads a stored record. It checks the form; `checkHeldCredential` checks the mathematics. */
export function parseHeldCredential(value: unknown): HeldCredential {
  const held = parseAs(HeldJson, value, "INVALID_CREDENTIAL", "Stored credential");
  return { ...held, credential: parseCredential(held.credential) };
}

function signingKeyOf({ credential, issuer }: HeldCredential): IssuerKey | undefined {
  return issuer.keys.find(({ publicKey }) => publicKey.join() === credential.issuerKey.join());
}

/** Throws unless the issuer signed this credential, under a schema that it publishes, for this secret. */
export function checkHeldCredential(held: HeldCredential): void {
  const { credential, issuer } = held;
  const schema = canonicalJson(credential.schema);
  const faults: [boolean, string][] = [
    [credential.issuer !== issuer.issuer, "names another issuer"],
    [signingKeyOf(held) === undefined, "is signed by a key that its issuer does not list"],
    [
      !issuer.schemas.some((own) => canonicalJson(own) === schema),
      "has a schema that its issuer does not list",
    ],
    [credential.holderCommitment !== holderCommitmentOf(held.holderSecret), "was made for another wallet"],
    [!hasValidSignature(credential), "has a signature that does not verify"],
  ];
  const fault = faults.find(([isFaulty]) => isFaulty);
  if (fault) throw new EWalletError("INVALID_CREDENTIAL", `The credential ${fault[1]}`);
}

export function credentialState(held: HeldCredential, now: number): CredentialState {
  if (isRevoked(statusBitsOf(held.statusList), held.credential.statusIndex)) return "REVOKED";
  if ((signingKeyOf(held)?.status ?? "retired") === "retired") return "RETIRED_KEY";
  return validityAt(held.credential, now);
}

/** Takes the issuer's current keys and whole status list. Call it on a schedule, never for a proof. */
export async function refreshHeldCredential(held: HeldCredential, network: Network): Promise<HeldCredential> {
  const issuer = await downloadIssuerDocument(network, { issuer: held.issuer.issuer, previous: held.issuer });
  const updated = { ...held, issuer };
  if ((signingKeyOf(updated)?.status ?? "retired") === "retired") return updated;
  const keyId = keyIdOf(held.credential.issuerKey);
  return { ...updated, statusList: await downloadStatusList(network, issuer, keyId, held.statusList) };
}
