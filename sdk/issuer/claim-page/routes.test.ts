import { expect, it } from "vitest";
import { ORIGIN, runningIssuer } from "../test-support/running-issuer.js";

it("serves one locked-down page, with the issuer's words as text", async () => {
  const { issuer } = await runningIssuer({ name: "<b>Board</b>", contact: '"><script>x</script>' });
  const response = await issuer.handler(new Request(`${ORIGIN}/claim`));
  expect(response.headers.get("content-security-policy")).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(response.headers.get("referrer-policy")).toBe("no-referrer");
  const page = await response.text();
  expect(page).toContain("&lt;b&gt;Board&lt;/b&gt;");
  expect(page).not.toMatch(/<b>|<script>/);
  await expect(issuer.configure({ walletUrl: "javascript:alert(1)" })).rejects.toThrow(/walletUrl/);
});

it("tells a link's state and nothing of its person, and looking spends nothing", async () => {
  const { issuer, offer, collect } = await runningIssuer();
  const offered = await offer();
  const look = async (code = offered.claimUrl.split("#")[1]) => {
    const body = new URLSearchParams({ code });
    return (await issuer.handler(new Request(`${ORIGIN}/claim`, { method: "POST", body }))).json();
  };
  await look();
  expect(await look()).toEqual({
    state: "ready",
    title: "Professional licence",
    closesAt: offered.offerExpiresAt,
    needsTxCode: false,
    offer: offered.offer,
  });
  const { acknowledge } = await collect(offered.offer);
  expect((await look()).state).toBe("started");
  await acknowledge();
  expect([await look(), await look("other")]).toEqual([{ state: "used" }, { state: "unknown" }]);
});
