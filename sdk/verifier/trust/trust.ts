import { keyIdOf, type CurvePoint } from "../../core/credential/eddsa.js";
import { hashRef } from "../../core/field.js";
import { canonicalJson } from "../../core/json/canonical.js";
import type { StatusList } from "../../core/status/list.js";
import { deny } from "../reasons.js";
import type { ListMark } from "../store/challenge-store.js";
import { followIssuer, type Follower, type FollowSettings } from "./follow.js";
import { goodKeys, pinOf, type IssuerView, type TrustedIssuer } from "./issuer-view.js";

/** What a challenge says, and what its record keeps, of the issuers of one schema. */
export interface Offer {
  issuers: string[];
  lists: StatusList[];
  marks: Record<string, ListMark>;
}

export interface TrustedKey {
  keyId: string;
  issuer: string;
  fingerprint: string;
  view: IssuerView;
}

export interface Trust {
  /** Starts following new issuers, without a download yet, and forgets the ones left out. */
  configure(issuers: readonly TrustedIssuer[]): void;
  offerFor(schemaId: string): Offer;
  /** Denies unless a trusted issuer of the schema stands behind the key. */
  keyFor(schemaId: string, publicKey: CurvePoint): TrustedKey;
  /** Whether the site has dropped or re-pinned the issuer, or the issuer has retired the key. */
  hasWithdrawn(schemaId: string, key: Omit<TrustedKey, "view">): boolean;
  /** All that is trusted now, for receipts. It is the same for every visitor. */
  epoch(): object;
  refresh(): Promise<Error[]>;
  close(): Promise<void>;
}

function describe({ issuer, fingerprint, schemas, view }: TrustedIssuer & Follower): object {
  const keys = goodKeys(view).map(({ keyId }) => {
    const { sequence = null, root = null } = view.lists.get(keyId)?.list ?? {};
    return { keyId, sequence, root };
  });
  return { issuer, fingerprint, schemas, keys, retired: [...view.retired] };
}

/** An audit trail takes 64 kB, which a couple of hundred issuers can pass. */
function epochOf(issuers: object[]): object {
  const text = canonicalJson(issuers);
  return text.length < 60_000 ? { issuers } : { issuersHash: hashRef(text) };
}

export function createTrust(settings: Omit<FollowSettings, "onChange">): Trust {
  let followed = new Map<string, TrustedIssuer & Follower>();
  // Cached so that all challenges between two downloads share one object.
  const offers = new Map<string, Offer>();
  let epoch: object | undefined;
  const onChange = (): void => {
    offers.clear();
    epoch = undefined;
  };
  const issuersOf = (schemaId: string): (TrustedIssuer & Follower)[] =>
    [...followed.values()].filter(({ schemas }) => schemas.includes(schemaId));

  function makeOffer(schemaId: string): Offer {
    const issuers = issuersOf(schemaId);
    const lists = issuers.flatMap(({ view }) =>
      goodKeys(view).flatMap(({ keyId }) => view.lists.get(keyId)?.list ?? []),
    );
    const marks = lists.map(
      ({ keyId, sequence, expiresAt, root }) => [keyId, [sequence, expiresAt, root]] as const,
    );
    return {
      issuers: issuers.map(({ fingerprint }) => fingerprint),
      lists,
      marks: Object.fromEntries(marks),
    };
  }

  return {
    configure(issuers) {
      const follow = (issuer: TrustedIssuer): Follower =>
        followed.get(pinOf(issuer)) ?? followIssuer(issuer, { ...settings, onChange });
      const next = new Map(issuers.map((issuer) => [pinOf(issuer), { ...follow(issuer), ...issuer }]));
      for (const [pin, follower] of followed) if (!next.has(pin)) void follower.stop();
      followed = next;
      onChange();
    },
    offerFor(schemaId) {
      const offer = offers.get(schemaId) ?? makeOffer(schemaId);
      if (offer.issuers.length > 0) offers.set(schemaId, offer);
      return offer;
    },
    keyFor(schemaId, publicKey) {
      const keyId = keyIdOf(publicKey);
      const issuers = issuersOf(schemaId);
      const [x, y] = publicKey;
      for (const { issuer, view } of issuers) {
        if (view.retired.has(keyId)) deny("RETIRED_KEY", `${issuer} has retired key ${keyId}`);
      }
      const owner = issuers.find(({ view }) =>
        view.document?.keys.some(({ publicKey: key }) => key[0] === x && key[1] === y),
      );
      if (owner) return { keyId, issuer: owner.issuer, fingerprint: owner.fingerprint, view: owner.view };
      const silent = issuers.find(({ view }) => !view.document);
      if (silent)
        deny("STALE_STATUS_LIST", `${silent.issuer} has not been reached yet, so its keys are unknown`);
      return deny("UNTRUSTED_ISSUER", `No issuer trusted for ${schemaId} lists the proof's key`);
    },
    hasWithdrawn: (schemaId, { issuer, fingerprint, keyId }) =>
      !issuersOf(schemaId).some(
        (trusted) =>
          trusted.issuer === issuer &&
          trusted.fingerprint === fingerprint &&
          !trusted.view.retired.has(keyId),
      ),
    epoch: () => (epoch ??= epochOf([...followed.values()].map(describe))),
    async refresh() {
      return (await Promise.all([...followed.values()].map(({ refresh }) => refresh()))).flat();
    },
    async close() {
      await Promise.all([...followed.values()].map(({ stop }) => stop()));
    },
  };
}

/**
 * Denies unless `root` belongs to a signed, unexpired list that is at least as new as the one `offered`
 * with the challenge. That one counts too, as the process that made the challenge had checked it.
 */
export function checkStatusRoot(
  { keyId, issuer, view }: TrustedKey,
  root: string,
  offered: ListMark | undefined,
  now: number,
): void {
  if ((view.document?.expiresAt ?? 0) <= now) deny("STALE_STATUS_LIST", `The keys of ${issuer} have expired`);
  const known = view.lists.get(keyId)?.marks ?? [];
  // If the challenge knew no list for this key, none but the newest is sure to be new enough.
  const [floor] = offered ?? known[0] ?? [Infinity];
  const isGood = (mark: ListMark | undefined): boolean =>
    mark !== undefined && mark[0] >= floor && mark[1] > now && mark[2] === root;
  if (!isGood(offered) && !known.some(isGood)) {
    deny("STALE_STATUS_LIST", `The proof's root is not that of a current status list from ${issuer}`);
  }
}
