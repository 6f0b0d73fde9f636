/** The Fetch handler and the guard for node:http, and for Express, whose requests and responses are the same. */
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Context } from "../context.js";
import { MAX_ENVELOPE_BYTES } from "../envelope/read.js";
import { headerOf } from "./cookies.js";
import { GATED_CACHE_CONTROL, type Admit } from "./guard.js";
import type { Handler } from "./handler.js";
import { problem } from "./replies.js";

/** Calls `next` for a request that is not its own. Without `next` it answers 404. */
export type NodeHandler = (
  request: IncomingMessage,
  response: ServerResponse,
  next?: () => unknown,
) => Promise<void>;
export type NodeGuard = (
  request: IncomingMessage,
  response: ServerResponse,
  next: () => unknown,
) => Promise<void>;

/** What Express adds. */
type ExpressRequest = IncomingMessage & { originalUrl?: string; body?: unknown };

const FORWARDED_HEADERS = ["content-type", "content-length", "cookie", "origin", "sec-fetch-site"];

/** Stops one chunk past the limit, for the handler to refuse. */
async function bodyOf(request: ExpressRequest): Promise<Uint8Array<ArrayBuffer>> {
  const { body } = request;
  // A body parser mounted earlier has taken the stream.
  if (request.readableEnded) {
    if (body instanceof Uint8Array) return Buffer.from(body);
    return Buffer.from(typeof body === "string" ? body : JSON.stringify(body ?? null));
  }
  const chunks: Buffer[] = [];
  let size = 0;
  if (Number(headerOf(request, "content-length")) > MAX_ENVELOPE_BYTES) return Buffer.alloc(0);
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((size += chunk.length) > MAX_ENVELOPE_BYTES) break;
  }
  return Buffer.concat(chunks);
}

async function toFetchRequest(request: ExpressRequest, url: string): Promise<Request> {
  const headers = FORWARDED_HEADERS.map((name): [string, string] => [name, headerOf(request, name)]);
  const { method } = request;
  return new Request(url, { method, headers, body: method === "POST" ? await bodyOf(request) : null });
}

async function send(answer: Response, response: ServerResponse): Promise<void> {
  const body = Buffer.from(await answer.arrayBuffer());
  if (response.headersSent) return;
  for (const [name, value] of answer.headers) {
    if (name === "set-cookie") response.appendHeader(name, value);
    else response.setHeader(name, value);
  }
  response.statusCode = answer.status;
  response.end(body);
  // Whatever is left of a refused body is thrown away, so that its sender gets to read the answer.
  response.req.resume();
}

export function createNodeHandler({ origin, basePath }: Context, handler: Handler): NodeHandler {
  return async (request: ExpressRequest, response, next) => {
    const path = request.originalUrl ?? request.url ?? "";
    if (next && !path.startsWith(`${basePath}/`)) return void (await next());
    const answer = await toFetchRequest(request, origin + path).then(handler, () =>
      problem(400, "INVALID_REQUEST", "The request cannot be read"),
    );
    await send(answer, response);
  };
}

export function nodeGuard(admit: Admit): NodeGuard {
  return async (request, response, next) => {
    const { refusal } = await admit(request);
    if (refusal) return send(refusal, response);
    response.setHeader("cache-control", GATED_CACHE_CONTROL);
    await next();
  };
}
