import pinned from "../circuits/artifacts/manifest.json" with { type: "json" };
import { parseCircuitManifest } from "../sdk/core/policy/circuits.js";

/** The pins are part of the bundle, so that changing a packaged circuit file cannot change them too. */
export const CIRCUITS = parseCircuitManifest(pinned);
