import { createHash, randomBytes } from "node:crypto";
import { clientAuthenticationAnonymous } from "@openid4vc/oauth2";
import { Openid4vciClient } from "@openid4vc/openid4vci";
import { expect, it } from "vitest";
import { hasValidSignature, holderCommitmentOf, parseCredential } from "../../core/credential/credential.js";
import { DOCTOR, ORIGIN, runningIssuer } from "../test-support/running-issuer.js";

const unused = () => Promise.reject(new Error("This flow signs no JWT"));

async function standardWallet(txCode: boolean) {
  const running = await runningIssuer();
  const offered = await running.offer({ txCode });
  const client = new Openid4vciClient({
    callbacks: {
      fetch: (url, init) => running.issuer.handler(new Request(url, init)),
      clientAuthentication: clientAuthenticationAnonymous(),
      generateRandom: (length) => randomBytes(length),
      hash: (data) => createHash("sha256").update(data).digest(),
      signJwt: unused,
    },
  });
  const credentialOffer = await client.resolveCredentialOffer(offered.offerUri);
  const issuerMetadata = await client.resolveIssuerMetadata(credentialOffer.credential_issuer);
  const token = async (code?: string) => {
    const options = { credentialOffer, issuerMetadata, txCode: code };
    return (await client.retrievePreAuthorizedCodeAccessTokenFromOffer(options)).accessTokenResponse
      .access_token;
  };
  const credential = async (accessToken: string, secret: string) => {
    const { credentialResponse } = await client.retrieveCredentials({
      issuerMetadata,
      accessToken,
      credentialConfigurationId: credentialOffer.credential_configuration_ids[0],
      additionalRequestPayload: { ewallet_holder_commitment: holderCommitmentOf(secret) },
    });
    return credentialResponse;
  };
  return { client, issuerMetadata, offered, token, credential };
}

const refusedWith = (error: string) => ({ errorResponse: { error } });

it("serves an independent OpenID4VCI client from offer to notification", async () => {
  const { client, issuerMetadata, offered, token, credential } = await standardWallet(true);
  expect(issuerMetadata.originalDraftVersion).toBe("V1");
  await expect(token("000000")).rejects.toMatchObject(refusedWith("invalid_grant"));

  const accessToken = await token(offered.txCode);
  const response = await credential(accessToken, "7");
  const issued = parseCredential(response.credentials[0].credential);
  expect(issued).toMatchObject({ issuer: ORIGIN, claims: DOCTOR, holderCommitment: holderCommitmentOf("7") });
  expect(hasValidSignature(issued)).toBe(true);

  const notification = { notificationId: response.notification_id, event: "credential_accepted" };
  await client.sendNotification({ issuerMetadata, accessToken, notification });
  await client.sendNotification({ issuerMetadata, accessToken, notification });
  await expect(credential(accessToken, "7")).rejects.toThrow(/credential_request_denied/);
});

it("gives it one token, and one credential however often it asks", async () => {
  const { token, credential } = await standardWallet(false);
  const accessToken = await token();
  await expect(token()).rejects.toMatchObject(refusedWith("invalid_grant"));
  expect(await credential(accessToken, "7")).toEqual(await credential(accessToken, "7"));
  await expect(credential(accessToken, "8")).rejects.toThrow(/credential_request_denied/);
});
