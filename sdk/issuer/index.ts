export type { CredentialOffer } from "../core/openid4vci/offer.js";
export { initIssuer, type InitIssuerOptions } from "./init.js";
export { openIssuer, type Issuer, type OpenIssuerOptions } from "./issuer.js";
export type { KeyRecord } from "./keys/credential-keys.js";
export type { Offer } from "./offers/codes.js";
export type { OfferOptions } from "./offers/create.js";
export type { IssuanceRecord, RecordFilter, RecordStatus } from "./offers/list.js";
export type { Revocation } from "./offers/revoke.js";
export type { IssuerSettings } from "./settings.js";
