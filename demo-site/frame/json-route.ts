import { EWalletError } from "ewallet-zk/core";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { csrf } from "hono/csrf";

/** A POST route of JSON in and JSON out. A mistake in the input is answered in the library's words. */
export function jsonRoute<Input>(answer: (input: Input) => object | Promise<object>): Hono {
  return new Hono().post("/", csrf(), bodyLimit({ maxSize: 65_536 }), async (c) => {
    const input: unknown = await c.req.json().catch(() => undefined);
    if (typeof input !== "object" || input === null) return c.json({ message: "Send a JSON object" }, 400);
    try {
      return c.json(await answer(input as Input));
    } catch (error) {
      if (error instanceof EWalletError) return c.json({ message: error.message }, 400);
      throw error;
    }
  });
}
