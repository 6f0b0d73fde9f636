/** From a zkey's form of a point to the one in snarkjs's JSON. */
import type { Groth16Proof } from "../../core/protocol/envelope.js";
import { coordinates } from "./bn254.js";

export function decimalG1(point: Uint8Array): Groth16Proof["pi_a"] {
  const [x = "", y = ""] = coordinates(point).map(String);
  return [x, y, "1"];
}

export function decimalG2(point: Uint8Array): Groth16Proof["pi_b"] {
  const [x0 = "", x1 = "", y0 = "", y1 = ""] = coordinates(point).map(String);
  return [
    [x0, x1],
    [y0, y1],
    ["1", "0"],
  ];
}
