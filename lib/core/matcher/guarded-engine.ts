import type { Engine, EngineCommand, EngineEvent, EngineState, StateChange } from "../../engine/index.ts";
import { trackedEngine } from "../journal/recover.ts";

const ENGINE_ERROR = {
  reason: "engineError",
  rule: null,
  message: "The exchange failed on this request, which has changed nothing.",
};

export type Attempt = { readonly events: EngineEvent[] } | { readonly error: unknown };

/**
 * Runs a batch so that a command that throws leaves no trace. Commands that do not throw pay nothing for it: the state
 * to go back to is fetched only after a throw.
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
  attempt(command: EngineCommand): Attempt {
    try {
      const events = this.engine.apply(command);
      this.sinceCheckpoint.push(command);
      return { events };
    } catch (error) {
      return { error };
    }
  }

  /** Goes back to just before the failed attempt, and rejects `command`. */
  async refuse(command: EngineCommand): Promise<EngineEvent[]> {
    this.engine = trackedEngine(this.checkpoint ?? (await this.committedState()));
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
