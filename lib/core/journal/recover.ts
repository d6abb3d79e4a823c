import { applyChanges, Engine, type EngineState, type StateChange } from "../../engine/index.ts";
import type { Services } from "../services.ts";
import { advancePastEntry, type JournaledBook, NO_BACKLOG } from "./book.ts";
import { latestSnapshot } from "./book-snapshot.ts";
import { checkLink } from "./damage.ts";
import { readEntry } from "./entry.ts";
import { EMPTY_HEAD, NO_DIGEST } from "./layout.ts";
import { itemsAfter } from "./read.ts";
import { RecentRequests } from "./recent-requests.ts";

/** Rebuilds a book from its latest snapshot and the state changes recorded since. No trading rule runs. */
export async function recover(services: Services, symbol: string): Promise<JournaledBook> {
  const snapshot = await latestSnapshot(services, symbol);
  const requests = new RecentRequests();
  requests.remember(snapshot?.requests ?? []);
  const head = snapshot?.head ?? EMPTY_HEAD;
  const digest = snapshot?.previous ?? NO_DIGEST;
  const book = { symbol, head, digest, requests, snapshotSize: snapshot?.size ?? 0, backlog: NO_BACKLOG };
  const { base, changes } = await readChanges(services, book);
  const state = base ?? snapshot?.state ?? new Engine(symbol).save();
  return { ...book, engine: restoreTrackedEngine(applyChanges(state, changes)) };
}

/** Applies what other matchers have committed. If there is nothing, it costs one read. */
export async function catchUpBook(services: Services, book: JournaledBook): Promise<void> {
  const { base, changes } = await readChanges(services, book);
  if (changes.length > 0) book.engine = restoreTrackedEngine(applyChanges(base ?? book.engine.save(), changes));
}

/** Restores an engine so that its next `takeChange` returns everything that has changed since `state`. */
export function restoreTrackedEngine(state: EngineState): Engine {
  const engine = Engine.restore(state);
  engine.takeChange();
  return engine;
}

/** Advances everything but the engine to the journal's end, and returns the changes that the engine still needs. */
async function readChanges(services: Services, book: Omit<JournaledBook, "engine">) {
  let base: EngineState | undefined;
  const changes: StateChange[] = [];
  for await (const item of itemsAfter(services, book.symbol, book.head)) {
    const { effect } = await readEntry(services, item, "effect");
    checkLink(services, item, book.digest);
    base ??= effect.base;
    changes.push(...effect.changes);
    advancePastEntry(book, item, effect);
  }
  return { base, changes };
}
