import { type Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { milliseconds } from "./statistics.js";

export interface Load {
  ports: number[];
  inFlight: number;
  cookie: string;
  bodies: string[];
}

function submit(agent: Agent, port: number | undefined, cookie: string, body: string): Promise<void> {
  const headers = { "content-type": "application/json", cookie };
  return new Promise((resolve, reject) => {
    request(
      { agent, host: "127.0.0.1", port, path: "/ewallet/verify", method: "POST", headers },
      async (response) => {
        const verdict = await text(response);
        if (response.statusCode === 200) resolve();
        else reject(new Error(`The site answered ${response.statusCode}: ${verdict}`));
      },
    )
      .on("error", reject)
      .end(body);
  });
}

/** Posts every body once over connections that stay open, dealt evenly among the ports. */
export async function applyLoad(
  agent: Agent,
  { ports, inFlight, cookie, bodies }: Load,
): Promise<{ rate: number; waits: number[] }> {
  const queue = bodies.values();
  const waits: number[] = [];
  const client = async (_: unknown, i: number): Promise<void> => {
    for (const body of queue)
      waits.push(await milliseconds(() => submit(agent, ports[i % ports.length], cookie, body)));
  };
  const elapsed = await milliseconds(() => Promise.all(Array.from({ length: inFlight }, client)));
  return { rate: bodies.length / (elapsed / 1000), waits };
}
