import type { Effect } from "../../../core/journal/entry.ts";
import { RecentRequests } from "../../../core/journal/recent-requests.ts";
import { applyChanges, Engine, type EngineState, type StateChange } from "../../../engine/index.ts";

const MAX_CHANGES_WAITING = 2_000;

/** A symbol's state as recovery would find it after each entry. Changes wait, as applying any costs the whole book. */
export class RecordedBook {
  readonly requests = new RecentRequests();
  private applied: EngineState;
  private waiting: StateChange[] = [];

  constructor(symbol: string, base: EngineState | undefined) {
    this.applied = base ?? new Engine(symbol).save();
  }

  take({ changes, requests }: Effect): void {
    this.requests.remember(requests);
    if (this.waiting.push(...changes) > MAX_CHANGES_WAITING) this.state();
  }

  state(): EngineState {
    if (this.waiting.length > 0) this.applied = applyChanges(this.applied, this.waiting.splice(0));
    return this.applied;
  }
}
