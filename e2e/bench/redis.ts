import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { createInterface } from "node:readline";
import { Redis } from "ioredis";

export interface RunningRedis {
  url: string;
  empty(): Promise<unknown>;
  stop(): Promise<void>;
}

/** A server of our own on loopback, which keeps nothing on disk. */
export async function startRedis(program: string): Promise<RunningRedis> {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");

  const server = spawn(program, ["--port", String(port), "--bind", "127.0.0.1", "--save", ""], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(server, "exit");
  for await (const line of createInterface(server.stdout)) {
    if (!line.includes("Ready to accept connections")) continue;
    const url = `redis://127.0.0.1:${port}`;
    const client = new Redis(url);
    return {
      url,
      empty: () => client.flushdb(),
      async stop() {
        client.disconnect();
        server.kill();
        await ended;
      },
    };
  }
  throw new Error("Redis did not start");
}
