import { type CommandStep, commandStepsOf, type EntryContent } from "../../../core/journal/entry.ts";
import { restoreTrackedEngine } from "../../../core/journal/recover.ts";
import { GuardedEngine } from "../../../core/matcher/guarded-engine.ts";
import type { Engine, EngineEvent, StateChange } from "../../../engine/index.ts";
import { firstDifference } from "./difference.ts";
import type { RecordedBook } from "./recorded-book.ts";

/** Runs a journal's commands through this release's engine. Each method gives the first difference, if there is one. */
export class Replay {
  private readonly recorded: RecordedBook;
  private engine: Engine;
  private changes: StateChange[] = [];

  constructor(recorded: RecordedBook) {
    this.recorded = recorded;
    this.engine = restoreTrackedEngine(structuredClone(recorded.state()));
  }

  /** Call it before the entry is applied to the recorded book. */
  async compareEvents(content: EntryContent): Promise<string | undefined> {
    const guarded = new GuardedEngine(this.engine, async () => structuredClone(this.recorded.state()));
    let next = 0;
    for (const step of commandStepsOf(content.outcomes)) {
      const stored = content.events.slice(next, next + step.timed + step.own);
      next += stored.length;
      const difference = await replayStep(guarded, step).then(
        (events) => differenceInEvents(stored, events),
        (error) => `the engine now throws ${error}`,
      );
      if (difference !== undefined) return `${difference}. The command was ${JSON.stringify(step.command)}`;
    }
    this.changes = guarded.finish();
    this.engine = guarded.engine;
    return differenceInEvents(content.events.slice(next), []);
  }

  /**
   * Call it after the entry is applied. Different changes may lead to the same state, so then the states are compared.
   */
  compareChanges({ effect }: EntryContent): string | undefined {
    return JSON.stringify(effect.changes) === JSON.stringify(this.changes) ? undefined : this.compareState();
  }

  compareState(): string | undefined {
    return firstDifference("state", this.recorded.state(), this.engine.save());
  }
}

/**
 * A command that made the engine throw was rejected. It is replayed as rejected, even if the bug has since been fixed.
 */
async function replayStep(guarded: GuardedEngine, { command, failed }: CommandStep): Promise<EngineEvent[]> {
  const tick = guarded.attempt({ type: "tick", at: command.at });
  if (failed) return [...("error" in tick ? [] : tick.events), ...(await guarded.refuse(command))];
  if ("error" in tick) throw tick.error;
  if (command.type === "tick") return tick.events;
  const own = guarded.attempt(command);
  if ("error" in own) throw own.error;
  return [...tick.events, ...own.events];
}

function differenceInEvents(stored: readonly EngineEvent[], replayed: readonly EngineEvent[]): string | undefined {
  for (const [index, { seq, type }] of (stored.length < replayed.length ? replayed : stored).entries()) {
    const difference = firstDifference(type, stored[index], replayed[index]);
    if (difference !== undefined) return `event ${seq}: ${difference}`;
  }
  return undefined;
}
