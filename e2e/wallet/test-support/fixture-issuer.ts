/** The issuer of the credentials in extension/fixtures. Its key is public and only these tests trust it. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { issuerFingerprint, signIssuerDocument } from "../../../sdk/core/issuer/document.js";
import { ISSUER_DOCUMENT_PATH } from "../../../sdk/core/issuer/publication.js";
import { emptyStatusBits } from "../../../sdk/core/status/bits.js";
import { signStatusList } from "../../../sdk/core/status/list.js";

export const fixturePath = (name: string) => join(import.meta.dirname, "../../../extension/fixtures", name);

const { testOnlyIdentityKey, document } = JSON.parse(readFileSync(fixturePath("issuer.json"), "utf8"));

export const fixtureIssuer = {
  origin: document.issuer as string,
  fingerprint: issuerFingerprint(document),
  /** Signs afresh and without a network, so the fixtures still prove in decades' time. */
  async fetch(url: string) {
    const key = Buffer.from(testOnlyIdentityKey, "base64");
    const issuedAt = Math.floor(Date.now() / 1000);
    const fresh = { sequence: issuedAt, issuedAt, expiresAt: issuedAt + 86_400 };
    const { issuer, name, schemas, keys } = document;
    return Response.json(
      url.endsWith(ISSUER_DOCUMENT_PATH)
        ? signIssuerDocument({ issuer, name, schemas, keys, ...fresh }, key)
        : signStatusList(emptyStatusBits(), { keyId: keys[0].keyId, ...fresh }, key),
    );
  },
};
