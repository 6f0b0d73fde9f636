import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";

export const BLANK_PAGE = () =>
  new Response('<!doctype html><html lang="en"><title>Test page</title>', {
    headers: { "content-type": "text/html" },
  });

/** Serves `handle` on a free loopback port, and notes the path of every request. */
export async function serve(handle: (request: Request) => Response | Promise<Response> = BLANK_PAGE) {
  const requests: string[] = [];
  const server = createServer(getRequestListener(handle, { overrideGlobalObjects: false }));
  server.on("request", ({ url }) => requests.push(url!));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
