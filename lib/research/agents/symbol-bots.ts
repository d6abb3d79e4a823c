import type { Phase } from "../../engine/events.ts";
import { sideName } from "../../engine/prices.ts";
import { type Day, type Instant, MILLISECOND, type Nanos, SECOND } from "../../engine/time.ts";
import type { Price } from "../../engine/units.ts";
import type { Command } from "../../protocol/commands.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { type Bot, type Step, tickAt } from "./bot.ts";
import { createBots, withdrawalCommands } from "./bot-list.ts";
import { FairValue } from "./fair-value.ts";
import { Random } from "./random.ts";
import { profileOf, type TradingProfile } from "./symbols.ts";

/** What the bots observe of a symbol before a step. */
export interface Observation {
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

/** If the clock jumps, one step simulates at most this much time. */
const MAX_STEP_SECONDS = 300;
const BUSY_SECONDS = 20 * 60;

/** The rate of trading relative to midday: high after the open and before the close, and low outside market hours. */
function activityAt({ open, close }: Step["secondsUntil"]): number {
  if (open > 0 || close <= 0) return 0.03 + 0.3 * Math.exp(-Math.max(open, -close) / BUSY_SECONDS);
  return 0.8 + Math.exp(open / BUSY_SECONDS) + Math.exp(-close / BUSY_SECONDS);
}

/** All the bots of one symbol. They use no clock or I/O, so the same observations and events give the same commands. */
export class SymbolBots {
  private readonly symbol: string;
  private readonly profile: TradingProfile;
  private readonly random: Random;
  private session: Session | undefined;
  private lastTradeId = 0;

  constructor(symbol: string, seed: number) {
    this.symbol = symbol;
    this.profile = profileOf(symbol);
    this.random = new Random(seed, symbol);
  }

  get trackedOrders(): number {
    return (this.session?.bots ?? []).reduce((sum, bot) => sum + (bot.trackedOrders ?? 0), 0);
  }

  /** Call it when the outcome of the last commands is unknown. The next step first cancels the bots' orders. */
  reset(): void {
    this.session = undefined;
  }

  act(observation: Observation): Command[] {
    const { at, phase, price, lastTradeId } = observation;
    if (phase === "closed" || phase === "entryOnly") return [];
    const commands: Command[] = [];
    if (this.session?.day !== at.day) {
      const fair = new FairValue(price, this.profile.volatility, this.random);
      this.session = { day: at.day, fair, bots: createBots(), nanos: at.nanos - SECOND };
      commands.push(...withdrawalCommands(this.symbol));
    }
    if (at.nanos <= this.session.nanos) return [];
    if (lastTradeId > this.lastTradeId) this.session.fair.moveToward(price);
    this.lastTradeId = lastTradeId;
    const step = this.nextStep(this.session, observation, commands);
    for (const bot of this.session.bots) bot.act(step);
    return commands;
  }

  onEvent(event: MarketEvent): void {
    if (event.type === "trade" && event.cross === null) this.lastTradeId = event.tradeId;
    for (const bot of this.session?.bots ?? []) bot.onEvent?.(event);
  }

  private nextStep(session: Session, { at, hours, phase, halted }: Observation, commands: Command[]): Step {
    const { symbol, profile, random } = this;
    const { fair } = session;
    const elapsedSeconds = Math.min(MAX_STEP_SECONDS, (at.nanos - session.nanos) / SECOND);
    const secondsUntil = { open: (hours.open - at.nanos) / SECOND, close: (hours.close - at.nanos) / SECOND };
    const activity = activityAt(secondsUntil);
    session.nanos = at.nanos;
    fair.walk(elapsedSeconds * activity);
    const widening = phase === "marketHours" && !halted ? 1 : 3;
    // Order ids contain the time, so that restarted bots never reuse one.
    const stamp = String(Math.floor(at.nanos / MILLISECOND)).padStart(8, "0");
    return {
      ...{ symbol, profile, random, elapsedSeconds, secondsUntil, halted },
      nowSeconds: at.nanos / SECOND,
      expectedOrders: profile.ordersPerSecond * activity * elapsedSeconds,
      fair: fair.price,
      trend: fair.trend,
      spread: widening * Math.max(tickAt(fair.price), fair.price * profile.spread),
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
