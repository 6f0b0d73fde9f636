import type { HeldCredential } from "../../holder/held-credential.js";
import { prove } from "./prover.js";
import { adult, ORIGIN } from "./site.js";

/** One browser: it keeps its cookies, and talks to a handler or, given `fetch`, to a server. */
export function visitorOf(send: (request: Request) => Promise<Response>, base = ORIGIN) {
  const jar = new Map<string, string>();
  const cookie = () => [...jar].map((pair) => pair.join("=")).join("; ");

  async function request(path: string, init: RequestInit = {}) {
    const response = await send(
      new Request(base + path, { ...init, headers: { cookie: cookie(), ...init.headers } }),
    );
    for (const line of response.headers.getSetCookie()) {
      const [name, value] = line.split(";")[0]!.split("=");
      jar.set(name!, value!);
    }
    return response;
  }
  const post = (route: string, body: unknown, headers = {}) =>
    request(`/ewallet/${route}`, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
  const envelope = async (policyId = "age_over_18", held: HeldCredential = adult) =>
    prove(await (await post("challenge", { policyId })).json(), held);
  const signIn = async (policyId = "age_over_18", held?: HeldCredential) =>
    post("verify", { policyId, envelope: await envelope(policyId, held) });

  return {
    jar,
    request,
    post,
    envelope,
    signIn,
    asRequest: () => new Request(base, { headers: { cookie: cookie() } }),
  };
}
