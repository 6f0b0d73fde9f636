import * as v from "valibot";
import { holderCommitmentOf, parseCredential, validityAt } from "../../core/credential/credential.js";
import { keyIdOf } from "../../core/credential/eddsa.js";
import { EWalletError } from "../../core/errors.js";
import { FieldElement } from "../../core/field.js";
import { downloadIssuerDocument, downloadStatusList, type Network } from "../../core/issuer/download.js";
import { PRE_AUTHORIZED_GRANT } from "../../core/openid4vci/offer.js";
import { resumeKeyOf } from "../../core/openid4vci/profile.js";
import { parseAs, textMatching } from "../../core/parse.js";
import { checkHeldCredential, type HeldCredential } from "../held-credential.js";
import { post } from "./post.js";
import type { OfferPreview } from "./preview.js";

export interface CollectOptions {
  /** Store it under `offerId` first: only a retry with the same secret can finish a claim that was cut off. */
  holderSecret: string;
  txCode?: string;
  network: Network;
  now: () => number;
}

export interface CollectedCredential {
  held: HeldCredential;
  /** Call once `held` is stored: the issuer then drops its copy. Never rejects, as that copy expires anyway. */
  acknowledge(): Promise<void>;
}

const TokenResponse = v.object({ access_token: textMatching(/^[\w.~+/=-]{1,4096}$/, "a bearer token") });

const CredentialResponse = v.object({
  credentials: v.strictTuple([v.object({ credential: v.unknown() })]),
  notification_id: v.optional(v.string()),
});

async function requestToken(preview: OfferPreview, options: CollectOptions): Promise<string> {
  const form = new URLSearchParams({
    grant_type: PRE_AUTHORIZED_GRANT,
    "pre-authorized_code": preview.code,
    ewallet_resume_key: resumeKeyOf(options.holderSecret),
  });
  if (preview.txCode) {
    // People copy a code with the spaces or hyphens that it was printed with.
    const typed = options.txCode?.normalize("NFKC").trim() ?? "";
    const txCode = preview.txCode.inputMode === "numeric" ? typed.replace(/[\s-]/g, "") : typed;
    if (txCode === "") throw new EWalletError("WRONG_TX_CODE", "Enter the code that the issuer sent you.");
    form.set("tx_code", txCode);
  }
  const answer = await post(options.network, preview.endpoints.token, form);
  return parseAs(TokenResponse, answer, "INVALID_ISSUER", "Token response").access_token;
}

/** Redeems an offer, and gives the credential only if its issuer signed it for this secret. */
export async function collectCredential(
  preview: OfferPreview,
  options: CollectOptions,
): Promise<CollectedCredential> {
  const { network, now } = options;
  // Before the first request, which ties the offer to this secret.
  const holderSecret = parseAs(
    FieldElement,
    options.holderSecret,
    "INVALID_HOLDER_SECRET",
    "The holder secret",
  );
  const { endpoints, schema } = preview;
  const accessToken = await requestToken(preview, options);
  const json = {
    credential_configuration_id: schema.schemaId,
    ewallet_holder_commitment: holderCommitmentOf(holderSecret),
  };
  const answer = await post(network, endpoints.credential, { json, accessToken });
  const response = parseAs(CredentialResponse, answer, "INVALID_CREDENTIAL", "Credential response");
  const credential = parseCredential(response.credentials[0].credential);
  if (credential.schema.schemaId !== schema.schemaId) {
    throw new EWalletError("INVALID_CREDENTIAL", "The credential is not of the kind that was offered");
  }
  if (validityAt(credential, now()) === "EXPIRED_CREDENTIAL") {
    throw new EWalletError("INVALID_CREDENTIAL", "The credential has already expired");
  }

  // The issuer may have rotated its key while the person read the offer.
  const issuer = await downloadIssuerDocument(network, {
    issuer: preview.issuer.issuer,
    previous: preview.issuer,
  });
  const statusList = await downloadStatusList(network, issuer, keyIdOf(credential.issuerKey));
  const held: HeldCredential = { version: 1, credential, holderSecret, issuer, statusList };
  checkHeldCredential(held);

  return {
    held,
    async acknowledge() {
      if (!endpoints.notification || !response.notification_id) return;
      const json = { notification_id: response.notification_id, event: "credential_accepted" };
      await post(network, endpoints.notification, { json, accessToken }).catch(() => undefined);
    },
  };
}
