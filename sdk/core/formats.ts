export { canonicalJson, type CanonicalProfile } from "./json/canonical.js";
export { readJsonFile } from "./json/file.js";
export { readJson, type JsonLimits } from "./json/read.js";
export {
  generateSigningKey,
  privateKeyFromPem,
  privateKeyToPem,
  publicKeyFromPem,
  publicKeyOf,
  publicKeyToPem,
} from "./zlar/keys.js";
export { signZlar, verifyZlar } from "./zlar/signature.js";
