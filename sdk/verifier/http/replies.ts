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

export function withCookies(body: object, cookies: string[]): Response {
  const response = json(200, body);
  for (const cookie of cookies) response.headers.append("set-cookie", cookie);
  return response;
}

/** The cause goes to `onError`, never to the page. */
export function unavailable(): Response {
  return problem(503, "SERVER_ERROR", "The check is unavailable; try again shortly", { "retry-after": "5" });
}
