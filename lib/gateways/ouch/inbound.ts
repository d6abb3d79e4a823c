// Handles the messages that an OUCH client sends: Enter, Replace (see replace.ts), Cancel, Modify and Trade Now.

import { VenueRefusal } from "../../client/index.ts";
import type { Instant } from "../../engine/time.ts";
import { MAX_SHARES } from "../../engine/units.ts";
import type { Account } from "../accounts/accounts.ts";
import { isLive, type OrderEntry, type OrderEvent } from "../order-entry/index.ts";
import type { OuchAttachment } from "./attachment.ts";
import { rejectCode } from "./codes.ts";
import type { EnteredOrder, Inbound, InboundOf } from "./messages.ts";
import { isTimed, normalize, rejectReasonOf, SIDES, sideCode, termsOf } from "./order-terms.ts";
import { replaceRequest } from "./replace.ts";
import type { VenueClock } from "./venue-clock.ts";

type OuchOrderEntry = Pick<OrderEntry<OuchAttachment, never>, "order" | "isIdUsed" | "submit">;

/** Turns an account's inbound messages into requests. A message that is sent twice has no further effect. */
export class InboundHandler {
  readonly #account: Account;
  readonly #orderEntry: OuchOrderEntry;
  readonly #clock: VenueClock;
  /** By order number, the side that an unanswered Modify asks for. A replace that follows it must keep that side. */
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
    if (isModify && this.#pendingSides.get(order.number) === sideCode(request.side))
      this.#pendingSides.delete(order.number);
  }

  async #enter({ type: _type, customerType: _customerType, ...fields }: InboundOf<"O">): Promise<void> {
    const { mpid, portSettings } = this.#account;
    const entry = normalize(fields, mpid);
    const rejectReason = rejectReasonOf(entry, mpid) ?? (await this.#haltCrossRejectReason(entry));
    const now = await this.#timeFor(entry);
    const id = entry.token;
    if (this.#orderEntry.isIdUsed(id)) return;
    if (rejectReason !== undefined)
      this.#orderEntry.submit({ type: "aside", id, note: { entry, fault: rejectReason } });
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

  #replace(message: InboundOf<"U">, now: Instant): void {
    const order = this.#liveOrder(message.existingToken);
    if (order === undefined || this.#orderEntry.isIdUsed(message.token)) return;
    const side = this.#pendingSides.get(order.number) ?? sideCode(order.terms.side);
    this.#orderEntry.submit(replaceRequest(message, order, side, this.#account, now));
  }

  #cancel(orderId: string, size: number): void {
    if (this.#liveOrder(orderId)) this.#orderEntry.submit({ type: "cancel", orderId, size });
  }

  /** OUCH has no reject for a Modify, so one that is not allowed is ignored. */
  #modify({ token, side, shares }: InboundOf<"M">): void {
    const order = this.#liveOrder(token);
    if (order === undefined || SIDES[side] === undefined || shares === 0 || shares > MAX_SHARES) return;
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
