/** The wallet stays off the network while a site waits for a proof, or an issuer could match the two in time. */
const LOCK = "consent";

/** Lasts as long as the calling page. */
export function keepQuiet(): Promise<void> {
  return new Promise((granted) => {
    void navigator.locks.request(LOCK, { mode: "shared" }, () => new Promise(() => granted()));
  });
}

export async function isConsentOpen(): Promise<boolean> {
  const { held = [] } = await navigator.locks.query();
  return held.some(({ name }) => name === LOCK);
}
