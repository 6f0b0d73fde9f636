import { addCredential } from "./add-credential.js";
import { verifyPolicy } from "./verify-policy.js";
import { isAvailable } from "./wallet-channel.js";

/** The page's side of the protocol. Importing it touches nothing, so it is safe on a server. */
export const EWallet = { verifyPolicy, addCredential, isAvailable };
export default EWallet;

export { EWalletError } from "../core/errors.js";
export type { Challenge } from "../core/protocol/challenge.js";
export type { ProofEnvelope } from "../core/protocol/envelope.js";
export type { WaitOptions } from "./deadline.js";
export type { EWalletErrorCode } from "./failure.js";
export type { VerifyOptions, VerifyResult } from "./verify-policy.js";
