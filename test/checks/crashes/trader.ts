import { Random } from "../../../lib/research/agents/random.ts";
import { order } from "../../support/venue.ts";

export const SYMBOLS = ["ACME", "BOLT"];
/** Each member's bid far below the market. The engine cannot tell a repeated reduction of it from a new one. */
export const RESTING_BID = order("anchor", "buy", 100_000, "9.50");

const ASYNC = { prefer: "respond-async" };

/** One connection's worth of a member's requests, with a record of what the venue has promised it. */
export class Trader {
  /** The orders answered with a 2xx, the trades in those answers, and how many answers had each status. */
  acknowledged = [];
  trades = [];
  statuses = {};
  /** Orders that got no answer and were never sent again. They may or may not stand. */
  abandoned = [];
  /** The shares by which it has reduced the resting bid. */
  reducedShares = 0;
  retries = 0;
  unanswered = undefined;
  count = 0;

  constructor(seed, mpid, key, lane) {
    Object.assign(this, { mpid, key, lane, random: new Random(seed, `${mpid} ${lane}`) });
  }

  /** Ends when the connection breaks. */
  async tradeUntilKilled(venue, onAnswer) {
    while (await this.send(venue, this.unanswered ?? this.newRequest())) onAnswer();
    if (this.unanswered.orders.length === 0 || this.random.chance(0.5)) return;
    this.abandoned.push(...this.unanswered.orders);
    this.unanswered = undefined;
  }

  /** False if no answer came. */
  async send(venue, request) {
    const { method, path, body, headers, orders } = request;
    if (request === this.unanswered) this.retries++;
    this.unanswered = request;
    const answer = await venue
      .as(this.key)(method, path, body, headers)
      .catch(() => undefined);
    if (answer === undefined) return false;
    const results = answer.body.results ?? [{ ...answer.body, status: answer.status }];
    for (const { status, events = [] } of results) {
      if (status >= 300) throw new Error(`${method} ${path} was refused: ${JSON.stringify(answer.body)}`);
      this.statuses[status] = (this.statuses[status] ?? 0) + 1;
      this.trades.push(...events.filter(({ type }) => type === "trade"));
    }
    this.unanswered = undefined;
    this.acknowledged.push(...orders);
    if (method === "DELETE") this.reducedShares++;
    return true;
  }

  newRequest() {
    const { random } = this;
    if (random.chance(0.15)) {
      const headers = { "idempotency-key": this.newId() };
      return { method: "DELETE", path: "/v1/orders/ACME/anchor?quantity=1", headers, orders: [] };
    }
    if (random.chance(0.1)) {
      const orders = Array.from({ length: 4 }, () => this.newOrder());
      const headers = { "idempotency-key": this.newId() };
      return { method: "POST", path: "/v1/orders/batch", body: { commands: orders }, headers, orders };
    }
    const body = this.newOrder();
    return { method: "POST", path: "/v1/orders", body, headers: random.chance(0.5) ? ASYNC : {}, orders: [body] };
  }

  newOrder() {
    const { random } = this;
    const [side, symbol] = [random.chance(0.5) ? "buy" : "sell", SYMBOLS[random.chance(0.7) ? 0 : 1]];
    return order(this.newId(), side, random.lots(200), random.between(9.97, 10.03).toFixed(2), { symbol });
  }

  newId() {
    return `${this.mpid}-${this.lane}-${++this.count}`;
  }
}
