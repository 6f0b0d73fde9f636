import type { PageMessage, WalletMessage } from "../core/protocol/messages.js";
import { withDeadline, type Limits } from "./deadline.js";
import { failure } from "./failure.js";

type Unstamped<Message> = Message extends unknown ? Omit<Message, "requestId" | "timestamp"> : never;
type Reply<Type> = Extract<WalletMessage, { type: Type }>;

/** `crypto.randomUUID` is missing on insecure pages, which should hear `ORIGIN_MISMATCH` from the wallet. */
function uuid(): string {
  const digit = (): number => (crypto.getRandomValues(new Uint8Array(1))[0] ?? 0) & 15;
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (place) =>
    (place === "x" ? digit() : 8 + (digit() & 3)).toString(16),
  );
}

function post(message: Unstamped<PageMessage>, requestId: string): void {
  // "/" is this document's own origin, also where that is opaque.
  window.postMessage({ ...message, requestId, timestamp: Math.floor(Date.now() / 1000) }, "/");
}

/** Posts one message and waits for its reply. A request that is given up is withdrawn from the wallet. */
export function askWallet<Type extends WalletMessage["type"]>(
  message: Unstamped<PageMessage>,
  replyType: Type,
  limits: Limits,
): Promise<Reply<Type>> {
  const requestId = uuid();
  const errorType = replyType.replace("RESPONSE", "ERROR");
  const exchange = (over: AbortSignal): Promise<Reply<Type>> =>
    new Promise((resolve, reject) => {
      let isPending = message.type !== "EWALLET_PING";
      const listen = ({ source, data }: MessageEvent<WalletMessage | null>): void => {
        if (source !== window || data?.requestId !== requestId) return;
        if (data.type === replyType) resolve(data as Reply<Type>);
        else if (data.type === errorType && "error" in data)
          reject(failure(data.error.code, data.error.message));
        else return;
        isPending = false;
      };
      window.addEventListener("message", listen, { signal: over });
      over.addEventListener("abort", () => isPending && post({ type: "EWALLET_CANCEL" }, requestId));
      try {
        post(message, requestId);
      } catch (cause) {
        reject(failure("INVALID_OPTIONS", "The request must be plain JSON", cause));
      }
    });
  return withDeadline(limits, exchange);
}

/** Whether a wallet is installed. Answers within a second, and is false outside a browser. */
export async function isAvailable(): Promise<boolean> {
  const ping = (): Promise<boolean> =>
    askWallet({ type: "EWALLET_PING" }, "EWALLET_PONG", { timeout: 300 }).then(
      () => true,
      () => false,
    );
  // A busy page can run the timer before the reply that is queued behind it, so one silence is not enough.
  return typeof window !== "undefined" && ((await ping()) || ping());
}

export async function requireWallet(signal?: AbortSignal): Promise<void> {
  if (!(await withDeadline({ timeout: 60_000, signal }, isAvailable))) {
    throw failure("NO_WALLET", "EWallet is not installed in this browser");
  }
}
