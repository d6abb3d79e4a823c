import { isDeepStrictEqual } from "node:util";
import type { PortSettings } from "../../accounts/accounts.ts";
import { isLive, type Request, type OrderChain } from "../../order-entry/index.ts";
import { RequestRejected, rejected } from "../codec/errors.ts";
import { Message, missing } from "../codec/message.ts";
import { MSG_TYPES } from "../codec/tags.ts";
import { writeFields } from "../writer.ts";
import { FIXED_TAGS, INHERITED_TAGS, type FixAttachment, RESTATED_TAGS, type OrderTags, tagsIn, tagsOf } from "./attachment.ts";
import { type OrderTerms, orderTermsOf } from "./order-terms.ts";
import type { Reason } from "./reason-codes.ts";
import { checkFirm, groupOf, idOf, sideCodeOf, sideOf, symbolOf } from "./values.ts";

/** What a request is read against. */
export interface RequestContext {
  readonly mpid: string;
  readonly portSettings: PortSettings;
  readonly isDisabled: boolean;
  order(id: string): Readonly<OrderChain<FixAttachment>> | undefined;
  /** The notes of the replaces that have no answer yet, by their ids. The next of a chain builds on them. */
  readonly pendingReplaces: ReadonlyMap<string, FixAttachment | undefined>;
}

const DISABLED = new RequestRejected("entryDisabled", "Order entry has been disabled at the session's request");

/** A New Order, Cancel or Cancel/Replace Request as the desk takes it. One that is declined waits its turn to be told. */
export function requestOf(message: Message, context: RequestContext): Request<FixAttachment> {
  const id = idOf(message, "ClOrdID") ?? missing("ClOrdID");
  checkFormat(message);
  if (message.type === MSG_TYPES.newOrder) {
    const tags = tagsIn(message);
    const refused = (cause: Reason): FixAttachment => ({ kind: "refusedOrder", stated: tags, cause });
    return catchRejection(id, refused, () => {
      checkFirm(message, context.mpid);
      if (context.isDisabled) throw DISABLED;
      const terms = withPortSettings(orderTermsOf(message), context);
      return { type: "enter", id, terms, note: { kind: "order", stated: tags } };
    });
  }
  const orderId = idOf(message, "OrigClOrdID") ?? missing("OrigClOrdID");
  const isCancel = message.type === MSG_TYPES.cancel;
  const refused = (cause: Reason): FixAttachment => ({ kind: "refusedChange", id, orderId, isCancel, cause });
  return catchRejection(id, refused, () => {
    checkFirm(message, context.mpid);
    const order = context.order(orderId);
    if (order !== undefined) checkSameOrder(message, order);
    if (isCancel) return { type: "cancel", id, orderId };
    if (context.isDisabled) throw DISABLED;
    const note = order !== undefined && isLive(order) ? (context.pendingReplaces.get(orderId) ?? order.note) : undefined;
    return { ...replaceRequest(message, tagsOf(note), context), id, orderId };
  });
}

/** All that a rejection would repeat must be well formed first. */
function checkFormat(message: Message): void {
  idOf(message, "Symbol") ?? missing("Symbol");
  idOf(message, "Account", 32);
  sideCodeOf(message);
  groupOf(message);
  if (message.type === MSG_TYPES.cancel) return;
  message.required("OrdType");
  message.decimal("OrderQty") ?? missing("OrderQty");
  for (const field of ["Price", "PegDifference", "MaxFloor", "MinQty"] as const) message.decimal(field);
}

function catchRejection(id: string, refused: (cause: Reason) => FixAttachment, read: () => Request<FixAttachment>): Request<FixAttachment> {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof RequestRejected)) throw error;
    return { type: "aside", id, note: refused({ reason: error.reason, message: error.message }) };
  }
}

/** The dialect has no tag for anti-internalization, which binds the continuous market alone (Rule 4757(a)(4)). */
function withPortSettings(terms: OrderTerms, { portSettings: { selfTrade, selfTradeGroup } }: RequestContext): OrderTerms {
  if (selfTrade === undefined || terms.timeInForce === undefined) return terms;
  return { ...terms, selfTrade, ...(selfTradeGroup !== undefined && { selfTradeGroup }) };
}

function checkSameOrder(message: Message, { terms }: Readonly<OrderChain<FixAttachment>>): void {
  if (symbolOf(message) !== terms.symbol) throw rejected("invalidReplace", "Symbol", "is not the order's");
  if ((sideOf(message) === "buy") !== (terms.side === "buy"))
    throw rejected("invalidReplace", "Side", "is not the order's");
}

function termsOfTags(tags: OrderTags): OrderTerms {
  return orderTermsOf(new Message(writeFields(tags)));
}

/** The venue changes a price, a size or a sale's marking in place. For any other change the order is entered anew. */
function replaceRequest(message: Message, before: OrderTags | undefined, context: RequestContext) {
  // There is no open order, and the desk will say why.
  if (before === undefined) return { type: "replace" as const };
  // An ISO's promise was for its own moment, so it is not kept.
  const kept = new Message(writeFields({ ...before, ExecInst: before.ExecInst?.replaceAll("f", "").trim() }));
  const tags = { ...tagsIn(kept, [...FIXED_TAGS, ...INHERITED_TAGS]), ...tagsIn(message, [...RESTATED_TAGS, ...INHERITED_TAGS]) };
  const [old, terms] = [termsOfTags(before), termsOfTags(tags)];
  if (old.peg !== undefined && terms.peg !== old.peg)
    throw rejected("invalidReplace", "ExecInst", "must keep the order's peg");
  const note: FixAttachment = { kind: "order", stated: tags };
  if (!changesInPlace(old, terms)) return { type: "reenter" as const, terms: withPortSettings(terms, context), note };
  const { quantity, price, side } = terms;
  return { type: "replace" as const, quantity, price, side, note };
}

function changesInPlace(old: OrderTerms, terms: OrderTerms): boolean {
  const fixed = ({ quantity, price, side, iso, ...rest }: OrderTerms) => rest;
  const dropsLimit = terms.price === undefined && old.price !== undefined;
  const sweepsAnew = terms.iso === true && terms.price !== old.price;
  return isDeepStrictEqual(fixed(old), fixed(terms)) && !dropsLimit && !sweepsAnew;
}
