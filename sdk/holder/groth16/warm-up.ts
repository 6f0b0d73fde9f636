import type { Pool } from "./threads/pool.js";
import type { ProvingKey } from "./zkey.js";
export async function warmUp(pool: Pool, key: ProvingKey): Promise<void> {
  void [pool, key];
}
