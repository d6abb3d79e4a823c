import { DAY, type Day, formatDay, type Instant, type Nanos } from "../../engine/time.ts";
import type { Account } from "../accounts/accounts.ts";
import { SessionLog } from "../log/index.ts";
import { OrderEntry, type OrderEntryRecord, type OrderEvent } from "../order-entry/index.ts";
import type { SoupClient, SoupListener, SoupSession } from "../soup/index.ts";
import type { OuchAttachment } from "./attachment.ts";
import { InboundHandler } from "./inbound.ts";
import { type OutboundBody, outbound, readInbound } from "./messages.ts";
import { toOutbound } from "./outbound.ts";
import { SentMessages } from "./sent-messages.ts";
import { instantOf, type VenueClock } from "./venue-clock.ts";

interface SessionData {
  /** The day of the session. */
  readonly day: Day;
}

/** One day's messages, and who is reading them. */
interface DailySession {
  readonly day: Day | undefined;
  log: SessionLog<OrderEntryRecord<OuchAttachment, SessionData>>;
  readonly clients: Set<SoupClient>;
  readonly sent: SentMessages;
}

/** An account's orders and its sequenced messages. It runs whether or not anyone is logged in. */
export class OuchSession {
  readonly account: Account;
  readonly #clock: VenueClock;
  readonly #orderEntry: OrderEntry<OuchAttachment, SessionData>;
  readonly #inbound: InboundHandler;
  #today: DailySession;

  constructor(account: Account, path: string, clock: VenueClock, onError: (error: unknown) => void) {
    const log = new SessionLog<OrderEntryRecord<OuchAttachment, SessionData>>(path);
    this.account = account;
    this.#clock = clock;
    this.#today = recover(log);
    const render = (event: OrderEvent<OuchAttachment>, number: number) => this.#render(event, number);
    this.#orderEntry = new OrderEntry<OuchAttachment, SessionData>({ log, mpid: account.mpid, render, onError });
    this.#inbound = new InboundHandler(account, this.#orderEntry, clock);
  }

  async start(): Promise<void> {
    this.syncWithClock(await this.#clock.read(), false);
    await this.#orderEntry.attach(this.account.client);
  }

  /** Begins a new session on a new day, and marks the start and end of each. */
  syncWithClock(now: Instant, isAfterHours: boolean): void {
    const { day } = this.#today;
    if (day === undefined || day < now.day) this.#beginDay(now.day);
    if (this.#today.day !== now.day) return;
    this.#sendSystemEvent("S", now.nanos);
    if (isAfterHours) this.#sendSystemEvent("E", now.nanos);
  }

  get soup(): SoupSession {
    const today = this.#today;
    return {
      name: formatDay(today.day ?? 0).replaceAll("-", ""),
      account: this.account,
      messages: {
        get count() {
          return today.log.count;
        },
        read: (from, limit) => today.log.read(from, limit),
        onAppend: (listener) => today.log.onAppend(listener),
      },
      join: (client) => this.#join(today, client),
    };
  }

  async close(reason: string): Promise<void> {
    for (const client of [...this.#today.clients]) client.drop(reason);
    await this.#orderEntry.drainAndClose();
    this.#today.log.close();
  }

  /** Several connections mirror each other (OUCH 1.3), and the account is disconnected when the last one goes. */
  #join(today: DailySession, client: SoupClient): SoupListener {
    if (today !== this.#today) throw new Error("the session is over");
    today.clients.add(client);
    this.#orderEntry.connected({ cancelOnDisconnect: this.account.portSettings.cancelOnDisconnect });
    return {
      onMessage: async (bytes) => {
        const message = readInbound(bytes);
        if (this.#orderEntry.isFull) await this.#orderEntry.waitForCapacity();
        await this.#inbound.handle(message);
      },
      onClose: () => {
        today.clients.delete(client);
        if (this.#today.clients.size === 0) this.#orderEntry.disconnected();
      },
    };
  }

  #beginDay(day: Day): void {
    const old = this.#today;
    const { log } = old;
    if (old.day !== undefined) this.#sendSystemEvent("E", DAY - 1);
    if (old.clients.size > 0) {
      // The reset puts a new file in its place, and those who are behind finish reading the old one.
      old.log = new SessionLog(log.path);
      void Promise.all([...old.clients].map((client) => client.endSession())).then(() => old.log.close());
    }
    this.#orderEntry.beginDay(formatDay(day));
    this.#orderEntry.reset({ day });
    this.#today = { day, log, clients: new Set(), sent: new SentMessages() };
  }

  #sendSystemEvent(event: string, nanos: Nanos): void {
    const messages = this.#encodeOnce({ type: "S", event }, nanos);
    if (messages.length > 0) this.#today.log.append(messages);
  }

  /** An order's reference number is the sequence number of the message that gives it. */
  #render(event: OrderEvent<OuchAttachment>, number: number): Buffer[] {
    this.#inbound.onOrderEvent(event);
    const answer = toOutbound(event, number);
    if (answer === undefined) return [];
    const time = "report" in event ? event.report?.time : undefined;
    const { nanos } = time === undefined ? this.#clock.estimate : instantOf(time);
    return this.#encodeOnce(
      answer.type === "B" ? { ...answer, token: this.#tokenThatExecuted(answer) } : answer,
      nanos,
    );
  }

  /** The order may have been replaced since the trade, and the account may have been on both sides of it. */
  #tokenThatExecuted({ token, match }: { token: string; match: number }): string {
    const chain = this.#orderEntry.order(token)?.number;
    return this.#today.sent.tokensOf(match).find((each) => this.#orderEntry.order(each)?.number === chain) ?? token;
  }

  #encodeOnce(body: OutboundBody, nanos: Nanos): Buffer[] {
    const { sent } = this.#today;
    if (sent.has(body)) return [];
    sent.add(body);
    return [outbound.encode({ ...body, nanos })];
  }
}

function recover(log: DailySession["log"]): DailySession {
  const sent = new SentMessages();
  let day: Day | undefined;
  for (const { messages, data } of log.records()) {
    day = data?.own?.day ?? day;
    for (const message of messages) sent.add(outbound.decode(message));
  }
  return { day, log, clients: new Set(), sent };
}
