import type { Claims } from "../../sdk/core/credential/claims.js";
import type { CredentialSchema } from "../../sdk/core/credential/schema.js";
import { credentialState, type CredentialState } from "../../sdk/holder/held-credential.js";
import type { StoredCredential } from "./credentials.js";

/** What a page of the wallet shows of a credential. The holder secret stays in the workers. */
export interface Summary {
  id: string;
  schema: CredentialSchema;
  claims: Claims;
  issuerName: string;
  issuerOrigin: string;
  notBefore: number;
  expiresAt: number;
  state: CredentialState;
}

export function summarise({ id, held }: StoredCredential, now: number): Summary {
  const { schema, claims, notBefore, expiresAt, issuer: issuerOrigin } = held.credential;
  const state = credentialState(held, now);
  return { id, schema, claims, issuerName: held.issuer.name, issuerOrigin, notBefore, expiresAt, state };
}
