import { createApp, layout, type Demo, type Site } from "../frame/site.js";
import { demoVerifier, type KnownIssuer } from "../frame/verifier.js";
import { FRONT, PRESCRIPTIONS } from "./pages.js";

export async function openPortal(demo: Demo, issuer: KnownIssuer): Promise<Site> {
  const verifier = await demoVerifier(demo, "portal", issuer);
  const app = createApp(demo)
    .all("/ewallet/*", (c) => verifier.handler(c.req.raw))
    .get("/", (c) => c.html(layout(demo, FRONT)))
    .get("/prescriptions", verifier.honoGuard("licensed_doctor"), (c) => c.html(layout(demo, PRESCRIPTIONS)));
  return { app, close: verifier.close };
}
