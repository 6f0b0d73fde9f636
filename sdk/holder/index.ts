export type { HeldCredential } from "./held-credential.js";
export { createWallet, type Wallet, type WalletOptions } from "./wallet.js";
