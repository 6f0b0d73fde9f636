import * as v from "valibot";
import { Identifier } from "../../core/credential/schema.js";
import type { IssuerDocument, IssuerKey } from "../../core/issuer/document.js";
import { SecureOrigin } from "../../core/origin.js";
import { HashRef } from "../../core/parse.js";
import type { StatusList } from "../../core/status/list.js";
import type { ListMark } from "../store/challenge-store.js";

/** An issuer that a site accepts, and for what. */
export interface TrustedIssuer {
  /** Its origin. */
  issuer: string;
  /** Of its identity key, as `ewallet trust add` shows it. */
  fingerprint: string;
  /** Ids of the schemas that it may vouch for, such as `identity`. */
  schemas: string[];
}

export const TrustedIssuers: v.GenericSchema<TrustedIssuer[]> = v.pipe(
  v.array(
    v.strictObject({
      issuer: SecureOrigin,
      fingerprint: HashRef,
      schemas: v.pipe(v.array(Identifier), v.nonEmpty("must name at least one schema")),
    }),
  ),
  v.maxLength(256, "must hold at most 256 issuers"),
  v.check((all) => new Set(all.map(pinOf)).size === all.length, "repeats an issuer"),
);

export function pinOf({ issuer, fingerprint }: TrustedIssuer): string {
  return `${issuer} ${fingerprint}`;
}

/** Enough for every root that a wallet or another process can still rightly use. */
const MAX_ROOTS = 32;

/** All that this verifier has seen from one issuer. It only moves forward. */
export interface IssuerView {
  document?: IssuerDocument;
  /** Key ids. No later document can take one back. */
  retired: Set<string>;
  /** By key id: the newest list, and a mark for each recent root, newest first. */
  lists: Map<string, { list: StatusList; marks: ListMark[] }>;
}

export function emptyView(): IssuerView {
  return { retired: new Set(), lists: new Map() };
}

/** Takes a verified document, unless a newer one is known. */
export function seeDocument(view: IssuerView, document: IssuerDocument): void {
  for (const { keyId, status } of document.keys) if (status === "retired") view.retired.add(keyId);
  if (!view.document || document.sequence >= view.document.sequence) view.document = document;
}

/** Takes a verified list, if it is newer than the one known. */
export function seeList(view: IssuerView, list: StatusList): void {
  const known = view.lists.get(list.keyId);
  if (known && list.sequence <= known.list.sequence) return;
  const older = known?.marks.filter(([, , root]) => root !== list.root) ?? [];
  const marks: ListMark[] = [[list.sequence, list.expiresAt, list.root], ...older];
  view.lists.set(list.keyId, { list, marks: marks.slice(0, MAX_ROOTS) });
}

/** The keys that are active, or rotated out but still good. */
export function goodKeys({ document, retired }: IssuerView): IssuerKey[] {
  return document?.keys.filter(({ keyId }) => !retired.has(keyId)) ?? [];
}
