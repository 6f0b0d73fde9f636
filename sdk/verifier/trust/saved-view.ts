/** An issuer's view on disk, so that a restart neither forgets a revocation nor needs the issuer to be up. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { KeyId } from "../../core/credential/eddsa.js";
import { hashRef } from "../../core/field.js";
import { verifyIssuerDocument } from "../../core/issuer/document.js";
import { FormatVersion, parseAs } from "../../core/parse.js";
import { StatusListJson, verifyStatusList } from "../../core/status/list.js";
import { readJsonAs, replaceJson } from "../files.js";
import { pinOf, seeDocument, seeList, type IssuerView, type TrustedIssuer } from "./issuer-view.js";

const Saved = v.strictObject({
  format: v.literal("ewallet-issuer-state"),
  version: FormatVersion,
  document: v.looseObject({ sequence: v.number() }),
  retired: v.array(KeyId),
  lists: v.array(StatusListJson),
});

const pathOf = (directory: string, issuer: TrustedIssuer): string =>
  join(directory, `issuer-${hashRef(pinOf(issuer)).slice(-32)}.json`);

/** Adds what an earlier run or another process has saved. Signatures are checked as for a download. */
export function loadView(directory: string, issuer: TrustedIssuer, view: IssuerView): void {
  const path = pathOf(directory, issuer);
  if (!existsSync(path)) return;
  readJsonAs(path, (value) => {
    const saved = parseAs(Saved, value, "INVALID_CONFIG", "Issuer state");
    const previous = view.document;
    const isNewer = !previous || saved.document.sequence > previous.sequence;
    const document = isNewer ? verifyIssuerDocument(saved.document, { ...issuer, previous }) : previous;
    seeDocument(view, document);
    for (const keyId of saved.retired) view.retired.add(keyId);
    for (const list of saved.lists) {
      if (list.sequence <= (view.lists.get(list.keyId)?.list.sequence ?? -1)) continue;
      seeList(view, verifyStatusList(list, { identityKey: document.identityKey, keyId: list.keyId }));
    }
  });
}

export function saveView(directory: string, issuer: TrustedIssuer, view: IssuerView): void {
  // Another process may have saved something newer during our download.
  loadView(directory, issuer, view);
  if (!view.document) return;
  replaceJson(pathOf(directory, issuer), {
    format: "ewallet-issuer-state",
    version: 1,
    document: view.document,
    retired: [...view.retired],
    lists: [...view.lists.values()].map(({ list }) => list).filter(({ keyId }) => !view.retired.has(keyId)),
  });
}
