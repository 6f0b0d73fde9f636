import { EWalletError } from "../../core/errors.js";
import { downloadIssuerDocument, downloadStatusList, type Network } from "../../core/issuer/download.js";
import { messageOf } from "../files.js";
import {
  emptyView,
  goodKeys,
  seeDocument,
  seeList,
  type IssuerView,
  type TrustedIssuer,
} from "./issuer-view.js";
import { loadView, saveView } from "./saved-view.js";

export interface FollowSettings {
  network: Network;
  refreshIntervalMs: number;
  stateDirectory?: string;
  onChange(): void;
  onError(error: Error): void;
}

export interface Follower {
  view: IssuerView;
  /** Downloads now, after any download under way. Never rejects: it gives what went wrong. */
  refresh(): Promise<Error[]>;
  stop(): Promise<void>;
}

const FIRST_RETRY_MS = 1000;

/** Keeps one issuer's view fresh by the clock alone: a download caused by a visit would tell the issuer of it. */
export function followIssuer(issuer: TrustedIssuer, settings: FollowSettings): Follower {
  const { stateDirectory, refreshIntervalMs } = settings;
  const view = emptyView();
  if (stateDirectory) loadView(stateDirectory, issuer, view);
  let isStopped = false;
  const downloads = new Set<AbortController>();
  const network: Network = {
    ...settings.network,
    fetch(url, init) {
      // Ends at the timeout or at `stop`, whichever is first.
      const ending = new AbortController();
      downloads.add(ending);
      init.signal?.addEventListener("abort", () => ending.abort(init.signal?.reason));
      if (isStopped) ending.abort();
      return settings.network.fetch(url, { ...init, signal: ending.signal });
    },
  };
  let timer: NodeJS.Timeout | undefined;
  let failures = 0;
  let latest = Promise.resolve<Error[]>([]);

  async function download(): Promise<unknown[]> {
    const document = await downloadIssuerDocument(network, { ...issuer, previous: view.document });
    seeDocument(view, document);
    settings.onChange();
    const lists = await Promise.allSettled(
      goodKeys(view).map(async ({ keyId }) => {
        seeList(view, await downloadStatusList(network, document, keyId, view.lists.get(keyId)?.list));
        settings.onChange();
      }),
    );
    return lists.flatMap((outcome) => (outcome.status === "rejected" ? [outcome.reason as unknown] : []));
  }

  async function update(): Promise<Error[]> {
    clearTimeout(timer);
    if (isStopped) return [];
    const causes = await download().catch((cause: unknown) => [cause]);
    downloads.clear();
    try {
      if (stateDirectory) saveView(stateDirectory, issuer, view);
    } catch (cause) {
      causes.push(cause);
    }
    settings.onChange();
    if (isStopped) return [];

    failures = causes.length > 0 ? failures + 1 : 0;
    const retryMs = failures > 0 ? FIRST_RETRY_MS * 2 ** (failures - 1) : Infinity;
    timer = setTimeout(refresh, Math.min(refreshIntervalMs, retryMs)).unref();
    const errors = causes.map(
      (cause) =>
        new EWalletError("REFRESH_FAILED", `Issuer ${issuer.issuer}: ${messageOf(cause)}`, { cause }),
    );
    errors.forEach((error) => settings.onError(error));
    return errors;
  }

  function refresh(): Promise<Error[]> {
    return (latest = latest.then(update));
  }

  return {
    view,
    refresh,
    async stop() {
      isStopped = true;
      for (const ending of downloads) ending.abort();
      clearTimeout(timer);
      await latest;
    },
  };
}
