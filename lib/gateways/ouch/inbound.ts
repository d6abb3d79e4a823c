import { VenueRefusal } from "../../client/index.ts";
import type { Instant } from "../../engine/time.ts";
import { MOST_SHARES } from "../../engine/units.ts";
import type { Account } from "../accounts/accounts.ts";
import { type OrderEntry, isLive, type OrderEvent } from "../order-entry/index.ts";
import { entryOf } from "./outbound.ts";
import { rejectCode } from "./codes.ts";
import type { EnteredOrder, Inbound, InboundOf, OuchAttachment } from "./messages.ts";
import { rejectReasonOf, isTimed, MARKET_PRICE, normalize, SIDES, sideCode, termsOf } from "./order-terms.ts";
import type { VenueClock } from "./venue-clock.ts";

type OuchOrderEntry = Pick<OrderEntry<OuchAttachment, never>, "order" | "isIdUsed" | "submit">;

/** Turns an account's inbound messages into requests. Any message may come twice, and then does nothing more. */
export class InboundHandler {
  readonly #account: Account;
  readonly #orderEntry: OuchOrderEntry;
  readonly #clock: VenueClock;
  /** By ticket, the side that an unanswered Modify asks for. A replace that follows it must keep that marking. */
  readonly #pendingSides = new Map<number, string>();

  constructor(account: Account, orderEntry: OuchOrderEntry, clock: VenueClock) {
    this.#account = account;
    this.#orderEntry = orderEntry;
    this.#clock = clock;
  }

  async handle(message: Inbound): Promise<void> {
    switch (message.type) {
      case "O":
        return this.#enter(message);
      case "U":
        return this.#replace(message, await this.#timeFor(message));
      case "X":
        return this.#cancel(message.token, message.shares);
      case "M":
        return this.#modify(message);
      case "N":
        if (this.#liveOrder(message.token)) this.#orderEntry.submit({ type: "tradeNow", orderId: message.token });
    }
  }

  onOrderEvent(event: OrderEvent<OuchAttachment>): void {
    if (event.type === "aside" || event.order === undefined || !("request" in event)) return;
    const { request, order } = event;
    const isModify = request?.type === "replace" && request.side !== undefined && event.type !== "suspended";
    if (isModify && this.#pendingSides.get(order.number) === sideCode(request.side)) this.#pendingSides.delete(order.number);
  }

  async #enter({ type: _type, customerType: _customerType, ...fields }: InboundOf<"O">): Promise<void> {
    const { mpid, portSettings } = this.#account;
    const entry = normalize(fields, mpid);
    const fault = rejectReasonOf(entry, mpid) ?? (await this.#haltCrossRejectReason(entry));
    const now = await this.#timeFor(entry);
    const id = entry.token;
    if (this.#orderEntry.isIdUsed(id)) return;
    if (fault !== undefined) this.#orderEntry.submit({ type: "aside", id, note: { entry, fault } });
    else this.#orderEntry.submit({ type: "enter", id, terms: termsOf(entry, portSettings, now), note: { entry } });
  }

  /** An order for a halt cross is a market order, which would trade at once if there were no halt. */
  async #haltCrossRejectReason(entry: EnteredOrder): Promise<string | undefined> {
    if (entry.crossType !== "H") return undefined;
    try {
      return (await this.#account.client.symbol(entry.stock)).halted ? undefined : "R";
    } catch (error) {
      return error instanceof VenueRefusal ? rejectCode(error.problem.reason, entry) : "O";
    }
  }

  #replace({ type: _type, existingToken: orderId, ...changes }: InboundOf<"U">, now: Instant): void {
    const { mpid, portSettings } = this.#account;
    const order = this.#liveOrder(orderId);
    if (order === undefined || this.#orderEntry.isIdUsed(changes.token)) return;
    const before = entryOf(order);
    const side = this.#pendingSides.get(order.number) ?? sideCode(order.terms.side);
    const entry = normalize({ ...before, side, ...changes }, mpid);
    const quantity = entry.shares - order.prevented;
    if (rejectReasonOf(entry, mpid) !== undefined || quantity <= 0) {
      this.#cancel(orderId, 0);
      return;
    }
    const terms = { ...termsOf(entry, portSettings, now), quantity };
    const change = { orderId, id: entry.token, note: { entry } };
    // A replace always loses its place (OUCH 2.2), which the venue's own does only by a new price or more shares.
    const losesPriority = entry.price !== before.price || quantity > order.terms.quantity;
    if (order.id === orderId && losesPriority && differsOnlyInPriceOrSize(before, entry)) {
      this.#orderEntry.submit({ type: "replace", ...change, quantity, price: terms.price });
    } else this.#orderEntry.submit({ type: "reenter", ...change, terms });
  }

  #cancel(orderId: string, size: number): void {
    if (this.#liveOrder(orderId)) this.#orderEntry.submit({ type: "cancel", orderId, size });
  }

  /** OUCH has no reject for a Modify, so one that is not allowed is ignored. */
  #modify({ token, side, shares }: InboundOf<"M">): void {
    const order = this.#liveOrder(token);
    if (order === undefined || SIDES[side] === undefined || shares === 0 || shares > MOST_SHARES) return;
    if ((side === "B") !== (order.terms.side === "buy")) return;
    const quantity = shares - order.prevented;
    if (quantity <= 0) this.#cancel(token, 0);
    else {
      this.#pendingSides.set(order.number, side);
      this.#orderEntry.submit({ type: "replace", orderId: token, side: SIDES[side], quantity });
    }
  }

  #liveOrder(token: string) {
    const order = this.#orderEntry.order(token);
    return order !== undefined && isLive(order) ? order : undefined;
  }

  #timeFor(order: Pick<EnteredOrder, "timeInForce">): Instant | Promise<Instant> {
    return isTimed(order) ? this.#clock.now() : this.#clock.estimate;
  }
}

/** Whether only the price and the size differ. A life in seconds starts again, so it is never the same. */
function differsOnlyInPriceOrSize(before: EnteredOrder, entry: EnteredOrder): boolean {
  const isUnchanged = (["display", "timeInForce", "iso", "minimum"] as const).every(
    (name) => before[name] === entry[name],
  );
  return isUnchanged && !isTimed(entry) && (before.price === MARKET_PRICE) === (entry.price === MARKET_PRICE);
}
