import type { Question } from "../../sdk/core/policy/condition.js";
import type { Outcome } from "../messaging/outcome.js";
import { decodeJson, encodeJson } from "./cipher.js";
import { announceChange, database, HISTORY_KEY_RECORD, readHeader } from "./database.js";
import { openLetters, sealLetter } from "./letterbox.js";
import { readRecord, type Vault } from "./vault.js";

export const MAX_HISTORY_ENTRIES = 500;

/** What a request was for: a proof, or to add a credential. */
export type Subject =
  { kind: "proof"; policyId: string; policyVersion: string; question: Question } | { kind: "offer" };

/** It holds the question and the answer, never a claim's value. */
export type HistoryEntry = Subject & { version: 1; origin: string; time: number; outcome: Outcome };

export async function appendHistory(entry: HistoryEntry): Promise<void> {
  const letter = await sealLetter((await readHeader()).historyPublicKey, encodeJson(entry));
  const { store, done } = (await database()).transaction("history", "readwrite");
  const key = await store.add(letter);
  await Promise.all([store.delete(IDBKeyRange.upperBound(key - MAX_HISTORY_ENTRIES)), done]);
  announceChange();
}

/** Newest first, without entries that are damaged. */
export async function readHistory(vault: Vault): Promise<HistoryEntry[]> {
  const privateKey = await readRecord(vault, HISTORY_KEY_RECORD);
  if (!privateKey) return [];
  const opened = await openLetters(privateKey, await (await database()).getAll("history"));
  return opened
    .flatMap((plain) => (plain ? [decodeJson(plain) as HistoryEntry] : []))
    .filter(({ version }) => version === 1)
    .reverse();
}

export async function clearHistory(): Promise<void> {
  await (await database()).clear("history");
  announceChange();
}
