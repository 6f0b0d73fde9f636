/** The entry point of `ewallet.js`, for pages without a bundler. */
import { EWallet } from "./index.js";

Object.assign(globalThis, { EWallet });
