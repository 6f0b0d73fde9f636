export const PRIVATE = { "cache-control": "private, no-store", "x-content-type-options": "nosniff" };

export function json(status: number, body: object, headers: Record<string, string> = {}): Response {
  return new Response(JSON.stringify(body), {
    status,
    headers: { "content-type": "application/json", ...PRIVATE, ...headers },
  });
}

export function problem(
  status: number,
  code: string,
  message: string,
  headers?: Record<string, string>,
): Response {
  return json(status, { error: { code, message } }, headers);
}

/** The cause goes to `onError`, never to the page. */
export function unavailable(): Response {
  return problem(503, "SERVER_ERROR", "The check is unavailable; try again shortly", { "retry-after": "5" });
}
