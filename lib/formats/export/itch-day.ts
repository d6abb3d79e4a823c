import type { MarketEvent } from "../../protocol/events.ts";
import { toEngineEvent } from "../itch/engine-event.ts";
import type { ItchMessage } from "../itch/messages.ts";
import { ItchTranslator } from "../itch/translator.ts";

/** Translates one day's events to ITCH messages, starting from the state that earlier days left. */
export class ItchDay {
  private readonly translator = new ItchTranslator();
  private hasBegun = false;

  applyEarlier(events: readonly MarketEvent[]): void {
    this.translator.translate(events.map(toEngineEvent));
  }

  translate(events: readonly MarketEvent[]): ItchMessage[] {
    return this.today.translate(events.map(toEngineEvent));
  }

  /** The translator, with the day before ended. */
  get today(): ItchTranslator {
    if (!this.hasBegun) this.translator.endDay();
    this.hasBegun = true;
    return this.translator;
  }
}
