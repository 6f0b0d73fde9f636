import { Hono } from "hono";
import type { Store } from "../store/store.js";

export function claimPageRoutes(store: Store): Hono {
  void store;
  return new Hono();
}
