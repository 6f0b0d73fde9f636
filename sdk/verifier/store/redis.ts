import * as v from "valibot";
import { EWalletError } from "../../core/errors.js";
import { integerBetween, parseAs, textMatching } from "../../core/parse.js";
import { messageOf } from "../files.js";
import { DEFAULT_CAPACITY, type ChallengeRecord, type ChallengeStore } from "./challenge-store.js";

export interface RedisStoreOptions {
  /** `redis://` or `rediss://`. */
  url: string;
  /** Starts every key. Give each site on one Redis its own. Default `ewallet`. */
  prefix?: string;
  /** Past this many challenges the oldest is forgotten. Default 100,000. */
  capacity?: number;
  /** Milliseconds to wait for Redis before denying. Default 1,000. */
  timeoutMs?: number;
}

const Options = v.strictObject({
  url: textMatching(/^rediss?:\/\//, "a redis:// or rediss:// address"),
  prefix: v.optional(textMatching(/^[\w.:-]{1,64}$/, "letters, digits and _.:-"), "ewallet"),
  capacity: v.optional(integerBetween(1, 10_000_000), DEFAULT_CAPACITY),
  timeoutMs: v.optional(integerBetween(1, 60_000), 1000),
});

/** Keys: the record, and the queue of all records. Arguments: the JSON, its lifetime, the capacity. */
const PUT = `
  redis.call("HSET", KEYS[1], "record", ARGV[1])
  redis.call("EXPIRE", KEYS[1], ARGV[2])
  if redis.call("LPUSH", KEYS[2], KEYS[1]) > tonumber(ARGV[3]) then
    redis.call("DEL", redis.call("RPOP", KEYS[2]))
  end
  redis.call("EXPIRE", KEYS[2], ARGV[2])`;

const SPEND = `
  if redis.call("EXISTS", KEYS[1]) == 0 then return 0 end
  return redis.call("HSETNX", KEYS[1], "spent", 1)`;

/**
 * A store for many processes. It starts even if Redis is down, fails at once while it is, and reconnects.
 *
 * @example
 * const verifier = await loadVerifier("ewallet", { store: await createRedisStore({ url: "redis://localhost" }) });
 */
export async function createRedisStore(options: RedisStoreOptions): Promise<ChallengeStore> {
  const { url, prefix, capacity, timeoutMs } = parseAs(Options, options, "INVALID_CONFIG", "Redis store");
  const { Redis } = await import("ioredis");
  const redis = new Redis(url, {
    // A command is answered now or fails now: none waits for a connection or is sent twice.
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    commandTimeout: timeoutMs,
    socketTimeout: 2 * timeoutMs,
    connectTimeout: 2 * timeoutMs,
    retryStrategy: (attempt) => Math.min(attempt * 50, 500),
  });
  let fault = "not connected";
  let space: string | undefined;

  // A snapshot or a replica can hold a nonce from before it was spent. Each run of a Redis server has
  // its own id, and with that in every key such records are never found.
  const joinRun = async (): Promise<void> => {
    space = `${prefix}:${/^run_id:(\w{12})/m.exec(await redis.info("server"))?.[1] ?? "0"}`;
  };
  await new Promise<void>((started) => {
    redis.on("error", (error) => (fault = error.message));
    redis.on("ready", () => void joinRun().then(started, () => redis.disconnect(true)));
    redis.on("close", () => {
      space = undefined;
      started();
    });
  });

  async function ask<Reply>(command: (keyOf: (name: string) => string) => Promise<Reply>): Promise<Reply> {
    try {
      if (space === undefined) throw new Error(fault);
      return await command((name) => `${space}:${name}`);
    } catch (cause) {
      throw new EWalletError("STORE_UNAVAILABLE", `Redis is unavailable: ${messageOf(cause)}`, { cause });
    }
  }

  return {
    isShared: true,
    async put(nonce, record, lifetime) {
      const text = JSON.stringify(record);
      await ask((keyOf) => redis.eval(PUT, 2, keyOf(nonce), keyOf("queue"), text, lifetime, capacity));
    },
    async get(nonce) {
      const [text, spent] = await ask((keyOf) => redis.hmget(keyOf(nonce), "record", "spent"));
      return text ? { record: JSON.parse(text) as ChallengeRecord, isSpent: spent !== null } : undefined;
    },
    spend: async (nonce) => (await ask((keyOf) => redis.eval(SPEND, 1, keyOf(nonce)))) === 1,
    close: async () => redis.disconnect(),
  };
}
