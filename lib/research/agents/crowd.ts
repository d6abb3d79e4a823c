import type { Phase } from "../../engine/events.ts";
import { sideName } from "../../engine/prices.ts";
import { type Day, type Instant, MILLISECOND, type Nanos, SECOND } from "../../engine/time.ts";
import type { Price } from "../../engine/units.ts";
import type { Command } from "../../protocol/commands.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { FairValue } from "./fair-value.ts";
import { Random } from "./random.ts";
import { newBots, withdrawal } from "./roster.ts";
import { type Character, characterOf } from "./symbols.ts";
import { type Bot, type Turn, tickAt } from "./turn.ts";

/** How a symbol stands. */
export interface Sight {
  readonly at: Instant;
  readonly hours: Readonly<Record<"open" | "close", Nanos>>;
  readonly phase: Phase;
  readonly halted: boolean;
  /** Today's last sale, or else the previous close. */
  readonly price: Price;
  readonly lastTradeId: number;
}

interface Session {
  readonly day: Day;
  readonly fair: FairValue;
  readonly bots: readonly Bot[];
  nanos: Nanos;
}

/** After a leap of the clock, the bots do not make up for more than this. */
const MAX_TURN_SECONDS = 300;
const BUSY_SECONDS = 20 * 60;

/** Against midday: busy after the open and before the close, and thin outside market hours. */
function paceAt({ open, close }: Turn["secondsUntil"]): number {
  if (open > 0 || close <= 0) return 0.03 + 0.3 * Math.exp(-Math.max(open, -close) / BUSY_SECONDS);
  return 0.8 + Math.exp(open / BUSY_SECONDS) + Math.exp(-close / BUSY_SECONDS);
}

/** All the bots of one symbol. It reads no clock and calls nothing: the same sights and events give the same commands. */
export class Crowd {
  private readonly symbol: string;
  private readonly character: Character;
  private readonly dice: Random;
  private session: Session | undefined;
  private lastTradeId = 0;

  constructor(symbol: string, seed: number) {
    this.symbol = symbol;
    this.character = characterOf(symbol);
    this.dice = new Random(seed, symbol);
  }

  get remembered(): number {
    return (this.session?.bots ?? []).reduce((sum, bot) => sum + (bot.remembered ?? 0), 0);
  }

  /** For when it is unknown what became of the last commands. The next turn begins from a clean book. */
  forget(): void {
    this.session = undefined;
  }

  act(sight: Sight): Command[] {
    const { at, phase, price, lastTradeId } = sight;
    if (phase === "closed" || phase === "entryOnly") return [];
    const commands: Command[] = [];
    if (this.session?.day !== at.day) {
      const fair = new FairValue(price, this.character.volatility, this.dice);
      this.session = { day: at.day, fair, bots: newBots(), nanos: at.nanos - SECOND };
      commands.push(...withdrawal(this.symbol));
    }
    if (at.nanos <= this.session.nanos) return [];
    if (lastTradeId > this.lastTradeId) this.session.fair.heed(price);
    this.lastTradeId = lastTradeId;
    const turn = this.nextTurn(this.session, sight, commands);
    for (const bot of this.session.bots) bot.act(turn);
    return commands;
  }

  hear(event: MarketEvent): void {
    if (event.type === "trade" && event.cross === null) this.lastTradeId = event.tradeId;
    for (const bot of this.session?.bots ?? []) bot.hear?.(event);
  }

  private nextTurn(session: Session, { at, hours, phase, halted }: Sight, commands: Command[]): Turn {
    const { symbol, character, dice } = this;
    const { fair } = session;
    const seconds = Math.min(MAX_TURN_SECONDS, (at.nanos - session.nanos) / SECOND);
    const secondsUntil = { open: (hours.open - at.nanos) / SECOND, close: (hours.close - at.nanos) / SECOND };
    const pace = paceAt(secondsUntil);
    session.nanos = at.nanos;
    fair.walk(seconds * pace);
    const widening = phase === "marketHours" && !halted ? 1 : 3;
    // An id tells its time, so that bots that are started again reuse none.
    const stamp = String(Math.floor(at.nanos / MILLISECOND)).padStart(8, "0");
    return {
      ...{ symbol, character, dice, seconds, secondsUntil, halted },
      now: at.nanos / SECOND,
      flow: character.ordersASecond * pace * seconds,
      fair: fair.price,
      trend: fair.trend,
      spread: widening * Math.max(tickAt(fair.price), fair.price * character.spread),
      send: (command) => commands.push(command),
      order(mpid, sign, terms) {
        const clientOrderId = `${stamp}-${String(commands.length).padStart(3, "0")}`;
        commands.push({
          type: "order",
          symbol,
          mpid,
          role: "orderEntry",
          clientOrderId,
          side: sideName(sign),
          ...terms,
        });
        return clientOrderId;
      },
    };
  }
}
