/** Gathers the values of an option that may be repeated. */
export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** People paste an address from the browser, which ends in a slash. Anything more is left to be refused. */
export function originOf(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  return url && url.href === `${url.origin}/` ? url.origin : address;
}
