import type { BrowserContext } from "@playwright/test";
import type { Origins } from "../demo-site/frame/site.js";
import { decide, nextConsentWindow } from "./consent.js";

const FLOWS = [
  {
    policyId: "age_over_18",
    form: "Proof of age",
    site: "shop",
    button: "Prove I am over 18",
    gated: "/cellar",
  },
  {
    policyId: "licensed_doctor",
    form: "Professional licence",
    site: "portal",
    button: "Verify with EWallet",
    gated: "/prescriptions",
  },
] as const;

/** Goes through both flows as a person would, and prints each server's verdict. True if both gates opened. */
export async function runTour(context: BrowserContext, origins: Origins): Promise<boolean> {
  const page = await context.newPage();
  for (const { policyId, form, site, button, gated } of FLOWS) {
    await page.goto(origins.issuer);
    await page.bringToFront();
    await page.getByRole("form", { name: form }).getByRole("button", { name: "Add to wallet" }).click();
    await decide(await nextConsentWindow(context), "Add to wallet");
    await page.getByText("It is in your wallet.").waitFor();

    await page.goto(origins[site]);
    let reason = "no verdict";
    // The page moves on at once, so the answer is read on its way there.
    await page.route("**/ewallet/verify", async (route) => {
      const response = await route.fetch();
      ({ reason } = (await response.json()) as { reason: string });
      await route.fulfill({ response });
    });
    const answered = page.waitForResponse("**/ewallet/verify", { timeout: 90_000 });
    await page.getByRole("button", { name: button }).click();
    await Promise.all([answered, decide(await nextConsentWindow(context), "Approve")]);
    console.log(`${policyId} at the ${site}: ${reason}`);
    if (reason !== "VALID") return false;
    await page.waitForURL(origins[site] + gated);
    await page.getByRole("heading", { name: "Exactly what this site received" }).waitFor();
  }
  return true;
}
