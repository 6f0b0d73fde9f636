import { expect, it } from "vitest";
import { DAY } from "../../core/calendar.js";
import { generateHolderSecret } from "../../core/credential/credential.js";
import { ORIGIN, runningIssuer } from "../../issuer/test-support/running-issuer.js";
import { previewOffer } from "./preview.js";

const ELSEWHERE = "https://elsewhere.example";

/** The real issuer, with its JSON at one path changed on the way. */
function altering({ fetch }, path: string, change, contacted: string[] = []) {
  return {
    async fetch(url, init) {
      contacted.push(new URL(url).origin);
      const response = await fetch(url, init);
      return url.endsWith(path) ? Response.json(change(await response.json())) : response;
    },
  };
}

it("reads an offer as an object, by value and by reference, as plain JSON with one id", async () => {
  const { offer, network, now, issuer } = await runningIssuer();
  const offered = await offer({ txCode: true });
  const options = { pageOrigin: ORIGIN, now, network: { fetch: network.fetch } };
  const preview = await previewOffer(offered.offer, options);
  expect(preview).toMatchObject({
    issuer: { name: "Medical Board" },
    schema: { schemaId: "licence" },
    txCode: { inputMode: "numeric", length: 6 },
  });
  expect(JSON.parse(JSON.stringify(preview))).toStrictEqual(preview);
  expect(await previewOffer(offered.offerUri, options)).toEqual(preview);
  expect((await previewOffer((await offer({ reference: "B" })).offer, options)).offerId).not.toBe(
    preview.offerId,
  );

  options.network.fetch = async (url, init) =>
    url.endsWith("/offer") ? Response.json(offered.offer) : issuer.handler(new Request(url, init));
  const link = `openid-credential-offer://?credential_offer_uri=${encodeURIComponent(`${ORIGIN}/offer`)}`;
  expect(await previewOffer(link, options)).toEqual(preview);
});

it("refuses whatever points away from the page's origin, and never goes there", async () => {
  const { offer, network, now } = await runningIssuer();
  const { offer: good } = await offer();
  const contacted = [];
  const mismatch = (value, path = "/none", fields = {}) => {
    const altered = altering(network, path, (json) => ({ ...json, ...fields }), contacted);
    const preview = previewOffer(value, { pageOrigin: ORIGIN, network: altered, now });
    return expect(preview).rejects.toMatchObject({ code: "ORIGIN_MISMATCH" });
  };
  await mismatch({ ...good, credential_issuer: ELSEWHERE });
  await mismatch(`openid-credential-offer://?credential_offer_uri=${ELSEWHERE}/offer`);
  await mismatch(good, "credential-issuer", { credential_endpoint: `${ORIGIN}.elsewhere.example/` });
  await mismatch(good, "credential-issuer", { notification_endpoint: `${ORIGIN}@elsewhere.example/` });
  await mismatch(good, "credential-issuer", { authorization_servers: [ELSEWHERE] });
  await mismatch(good, "authorization-server", { token_endpoint: `${ORIGIN}:8443/token` });
  expect(new Set(contacted)).toEqual(new Set([ORIGIN]));
});

it("refuses a malformed offer, and an issuer document that is altered or stale", async () => {
  const { offer, network, now } = await runningIssuer();
  const { offer: good } = await offer();
  const codeOf = (value, more = {}) =>
    previewOffer(value, { pageOrigin: ORIGIN, network, now, ...more }).catch(({ code }) => code);
  const unknownKind = { ...good, credential_configuration_ids: ["passport"] };
  for (const bad of [
    null,
    "text",
    "openid-credential-offer://?credential_offer={",
    { ...good, grants: {} },
    unknownKind,
  ]) {
    expect(await codeOf(bad)).toBe("INVALID_OFFER");
  }
  const renamed = altering(network, "ewallet-issuer", (json) => ({ ...json, name: "Ministry" }));
  expect(await codeOf(good, { network: renamed })).toBe("INVALID_ISSUER");
  expect(await codeOf(good, { now: () => now() + 5 * DAY })).toBe("INVALID_ISSUER");
});

it("refuses a credential that is altered, another's or of another kind", async () => {
  const { offer, collect, issue, network } = await runningIssuer();
  const holderSecret = generateHolderSecret();
  const anothers = await issue({ reference: "B" });
  const age = await offer({ schema: "identity", claims: { birthDate: "1990-05-17" } });
  const otherKind = await collect(age.offer, { holderSecret });
  const offered = await offer();
  const swaps = [
    [(own) => ({ ...own, claims: { ...own.claims, licenseCountry: "DE" } }), /signature/],
    [() => anothers.credential, /another wallet/],
    [() => otherKind.held.credential, /kind/],
  ];
  for (const [swap, message] of swaps) {
    const altered = altering(network, "/credential", ({ credentials }) => ({
      credentials: [{ credential: swap(credentials[0].credential) }],
    }));
    await expect(collect(offered.offer, { holderSecret, network: altered })).rejects.toThrow(message);
  }
});

it("spends nothing on a malformed holder secret, and does not repeat it", async () => {
  const { offer, collect } = await runningIssuer();
  const offered = await offer();
  await expect(collect(offered.offer, { holderSecret: "sesame" })).rejects.toMatchObject({
    code: "INVALID_HOLDER_SECRET",
    message: expect.not.stringContaining("sesame"),
  });
  await collect(offered.offer);
});
