/** The device's clock, in Unix seconds. */
export function now(): number {
  return Math.floor(Date.now() / 1000);
}
