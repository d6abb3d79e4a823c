import type { Effect } from "../../../core/journal/entry.ts";
import { RecentRequests } from "../../../core/journal/recent-requests.ts";
import { applyChanges, Engine, type EngineState, type StateChange } from "../../../engine/index.ts";

const MAX_PENDING_CHANGES = 2_000;

/**
 * A symbol's state as recovery would find it after each entry. Changes are applied in batches, because each application
 * takes time in proportion to the whole book.
 */
export class RecordedBook {
  readonly requests = new RecentRequests();
  private applied: EngineState;
  private pending: StateChange[] = [];

  constructor(symbol: string, base: EngineState | undefined) {
    this.applied = base ?? new Engine(symbol).save();
  }

  apply({ changes, requests }: Effect): void {
    this.requests.remember(requests);
    if (this.pending.push(...changes) > MAX_PENDING_CHANGES) this.state();
  }

  state(): EngineState {
    if (this.pending.length > 0) this.applied = applyChanges(this.applied, this.pending.splice(0));
    return this.applied;
  }
}
