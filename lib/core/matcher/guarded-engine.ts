import type { Engine, EngineCommand, EngineEvent, EngineState, StateChange } from "../../engine/index.ts";
import { restoreTrackedEngine } from "../journal/recover.ts";

const ENGINE_ERROR = {
  reason: "engineError",
  rule: null,
  message: "The exchange failed on this request, which has changed nothing.",
};

export type ApplyResult = { readonly events: EngineEvent[] } | { readonly error: unknown };

/**
 * Runs commands so that one that throws is rolled back. This costs nothing until a command throws, because only then is
 * the committed state fetched.
 */
export class GuardedEngine {
  engine: Engine;
  private readonly committedState: () => Promise<EngineState>;
  private checkpoint: EngineState | undefined;
  private sinceCheckpoint: EngineCommand[] = [];
  private readonly changes: StateChange[] = [];

  constructor(engine: Engine, committedState: () => Promise<EngineState>) {
    this.engine = engine;
    this.committedState = committedState;
  }

  /** After an error the engine is half changed, and `refuse` must follow. */
  attempt(command: EngineCommand): ApplyResult {
    try {
      const events = this.engine.apply(command);
      this.sinceCheckpoint.push(command);
      return { events };
    } catch (error) {
      return { error };
    }
  }

  /** Rolls back to just before the failed attempt, and rejects `command`. */
  async refuse(command: EngineCommand): Promise<EngineEvent[]> {
    this.engine = restoreTrackedEngine(this.checkpoint ?? (await this.committedState()));
    for (const earlier of this.sinceCheckpoint) this.engine.apply(earlier);
    const events = this.engine.refuse(command, ENGINE_ERROR);
    this.changes.push(this.engine.takeChange());
    this.checkpoint = this.engine.save();
    this.sinceCheckpoint = [];
    return events;
  }

  /** The batch's changes of state, in order. */
  finish(): StateChange[] {
    return [...this.changes, this.engine.takeChange()];
  }
}
