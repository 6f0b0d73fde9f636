/** Constants that `tools/build.ts` writes into the bundle. */
declare const __TARGET__: "chromium" | "firefox";
declare const __PROVER__: "tuned" | "snarkjs";
