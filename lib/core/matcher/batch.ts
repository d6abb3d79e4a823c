import type { EngineCommand, EngineEvent, EngineState } from "../../engine/index.ts";
import type { JournaledBook } from "../journal/book.ts";
import { WriteConflict } from "../journal/commit.ts";
import type { CommandStep, EntryContent, MessageOutcome, RequestRecord } from "../journal/entry.ts";
import { recover } from "../journal/recover.ts";
import { type CommandMessage, readMessage } from "../queue/message.ts";
import type { Services } from "../services.ts";
import { GuardedEngine } from "./guarded-engine.ts";

/** Runs one symbol's messages through its engine, and returns the content of the entry that records them. */
export async function runBatch(
  services: Services,
  book: JournaledBook,
  bodies: readonly string[],
): Promise<EntryContent> {
  const base = book.head.number === 0 ? book.engine.save() : undefined;
  const batch = new Batch(services, book);
  const outcomes: MessageOutcome[] = [];
  for (const body of bodies) outcomes.push(await batch.runMessage(body));
  book.engine = batch.guardedEngine.engine;
  const effect = { base, changes: batch.guardedEngine.finish(), requests: [...batch.requests.values()] };
  return { outcomes, events: batch.events, effect };
}

class Batch {
  readonly events: EngineEvent[] = [];
  readonly requests = new Map<string, RequestRecord>();
  readonly guardedEngine: GuardedEngine;
  private readonly services: Services;
  private readonly book: JournaledBook;

  constructor(services: Services, book: JournaledBook) {
    this.services = services;
    this.book = book;
    this.guardedEngine = new GuardedEngine(book.engine, () => this.committedState());
  }

  async runMessage(body: string): Promise<MessageOutcome> {
    let message: CommandMessage;
    try {
      message = readMessage(body);
    } catch (error) {
      return { kind: "unreadable", body, cause: (error as Error).message };
    }
    const { ticket } = message;
    if (!message.request) return { kind: "ran", ticket, steps: await this.run(message) };

    const { key, fingerprint, part } = message.request;
    const known = this.requests.get(key) ?? this.book.requests.find(key);
    if (known && (part < known.nextPart || fingerprint !== known.fingerprint)) {
      return { kind: "repeated", ticket, request: known };
    }
    const position = [this.book.head.number, this.book.head.lastSeq] as const;
    const request = { key, fingerprint, nextPart: part + 1, parts: [...(known?.parts ?? []), position] };
    this.requests.set(key, request);
    return { kind: "ran", ticket, request, steps: await this.run(message) };
  }

  private async run({ commands, listing }: CommandMessage): Promise<CommandStep[]> {
    const steps: CommandStep[] = [];
    for (const command of commands) {
      if (listing && command.type !== "list" && !this.guardedEngine.engine.listed) {
        steps.push({ ...(await this.step({ ...listing, type: "list", at: command.at })), implied: true });
      }
      const step = this.step(
        command.type === "list" && listing?.closures ? { ...command, closures: listing.closures } : command,
      );
      steps.push(step instanceof Promise ? await step : step);
    }
    return steps;
  }

  /** A tick runs first, to separate the timers' events from the command's own. An extra tick changes no result. */
  private step(command: EngineCommand): CommandStep | Promise<CommandStep> {
    const tick = this.guardedEngine.attempt({ type: "tick", at: command.at });
    if ("error" in tick) return this.fail(command, 0, tick.error);
    const timed = this.record(tick.events);
    if (command.type === "tick") return { command, timed, own: 0 };
    const own = this.guardedEngine.attempt(command);
    return "error" in own ? this.fail(command, timed, own.error) : { command, timed, own: this.record(own.events) };
  }

  private async fail(command: EngineCommand, timed: number, error: unknown): Promise<CommandStep> {
    this.services.logger.error("The engine threw", { symbol: this.book.symbol, command, error: error as Error });
    this.services.count("EngineErrors");
    return { command, timed, own: this.record(await this.guardedEngine.refuse(command)), failed: true };
  }

  private record(events: readonly EngineEvent[]): number {
    for (const event of events) this.events.push(event);
    return events.length;
  }

  private async committedState(): Promise<EngineState> {
    const { symbol, head } = this.book;
    const stored = await recover(this.services, symbol);
    if (stored.head.number !== head.number) throw new WriteConflict(symbol, head.number + 1);
    return stored.engine.save();
  }
}
