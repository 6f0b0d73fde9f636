import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import type { Hono } from "hono";

export interface Listener {
  origin: string;
  serve(app: Hono): void;
  close(): Promise<void>;
}

/** Takes a port first and its app later, because each app must know every origin. */
export async function listen(port: number): Promise<Listener> {
  let current: Hono | undefined;
  const answer = async (request: Request): Promise<Response> =>
    current?.fetch(request) ?? new Response("The demo is starting.", { status: 503 });
  const server = createServer(getRequestListener(answer, { overrideGlobalObjects: false }));
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    serve(app) {
      current = app;
    },
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
