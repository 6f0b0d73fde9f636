const MAX_DIGITS = 1000;
const PARTS = /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;

/**
 * The integer that a JSON number denotes, decided on its digits, since a double would round
 * 1.0000000000000000001 to a whole number. Undefined for a fraction or more than 1,000 digits.
 */
export function exactInteger(literal: string): number | bigint | undefined {
  if (literal.length > MAX_DIGITS) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = PARTS.exec(literal) ?? [];
  const digits = whole + fraction;
  const significant = digits.replace(/0+$/, "");
  if (significant === "") return 0;
  const zeros = Number(exponent) - fraction.length + digits.length - significant.length;
  if (zeros < 0 || zeros + significant.length > MAX_DIGITS) return undefined;
  const nearest = Number(literal);
  if (Number.isSafeInteger(nearest)) return nearest;
  // Beyond 2^53 a point or an exponent marks a float, which its writer has already rounded.
  return literal === `${sign}${whole}` ? BigInt(literal) : undefined;
}
