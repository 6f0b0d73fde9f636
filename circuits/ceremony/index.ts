export { applyBeacon, contribute } from "./contribute.js";
export { releaseWorkers } from "./engine.js";
export { installKeys } from "./install.js";
export { startCeremony } from "./start.js";
export { verifyCeremony } from "./verify.js";
