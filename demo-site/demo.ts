import { join } from "node:path";
import { openDemoIssuer } from "./issuer/site.js";
import { bundleScripts } from "./frame/scripts.js";
import { listen, type Listener } from "./frame/listen.js";
import type { Demo, Origins } from "./frame/site.js";
import { openPortal } from "./portal/site.js";
import { openShop } from "./shop/site.js";

export interface RunningDemo {
  origins: Origins;
  close(): Promise<void>;
}

/**
 * Serves the issuer, the shop and the portal on three loopback ports from `port` up, or on any free
 * ones if it is 0. Keys, the issuer's database and the shop's ledger are kept in `directory`.
 */
export async function startDemo(directory: string, port = 0): Promise<RunningDemo> {
  const closers: (() => Promise<void>)[] = [];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) await closer();
  };
  const kept = <Part extends { close(): Promise<void> }>(part: Part): Part => {
    closers.push(() => part.close());
    return part;
  };
  const open = async (offset: number): Promise<Listener> => kept(await listen(port && port + offset));

  try {
    const listeners = { issuer: await open(0), shop: await open(1), portal: await open(2) };
    const origins = {
      issuer: listeners.issuer.origin,
      shop: listeners.shop.origin,
      portal: listeners.portal.origin,
    };
    const demo: Demo = { origins, scripts: await bundleScripts() };

    const issuer = kept(await openDemoIssuer(demo, join(directory, "issuer")));
    listeners.issuer.serve(issuer.app);
    listeners.shop.serve(kept(await openShop(demo, issuer, join(directory, "shop"))).app);
    listeners.portal.serve(kept(await openPortal(demo, issuer)).app);
    return { origins, close };
  } catch (error) {
    await close();
    throw error;
  }
}
