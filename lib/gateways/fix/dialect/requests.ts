// Turns New Order, Cancel and Cancel/Replace (see replace.ts) messages into requests for order entry.

import type { PortSettings } from "../../accounts/accounts.ts";
import { isLive, type OrderChain, type Request } from "../../order-entry/index.ts";
import { RequestRejected, rejected } from "../codec/errors.ts";
import { type Message, missing } from "../codec/message.ts";
import { MSG_TYPES } from "../codec/tags.ts";
import { type FixAttachment, tagsIn, tagsOf } from "./attachment.ts";
import { orderTermsOf, withPortSettings } from "./order-terms.ts";
import type { Reason } from "./reason-codes.ts";
import { replaceRequest } from "./replace.ts";
import { checkFirm, groupOf, idOf, sideCodeOf, sideOf, symbolOf } from "./values.ts";

/** The session state that a message is interpreted with. */
export interface RequestContext {
  readonly mpid: string;
  readonly portSettings: PortSettings;
  readonly isDisabled: boolean;
  order(id: string): Readonly<OrderChain<FixAttachment>> | undefined;
  /** The attachments of unanswered replaces, by ClOrdID. The next replace in a chain builds on them. */
  readonly pendingReplaces: ReadonlyMap<string, FixAttachment | undefined>;
}

const DISABLED = new RequestRejected("entryDisabled", "Order entry has been disabled at the session's request");

/** A message that the gateway rejects becomes a local request, so that its rejection is sent in request order. */
export function requestOf(message: Message, context: RequestContext): Request<FixAttachment> {
  const id = idOf(message, "ClOrdID") ?? missing("ClOrdID");
  checkFormat(message);
  if (message.type === MSG_TYPES.newOrder) {
    const tags = tagsIn(message);
    const refused = (cause: Reason): FixAttachment => ({ kind: "refusedOrder", stated: tags, cause });
    return catchRejection(id, refused, () => {
      checkFirm(message, context.mpid);
      if (context.isDisabled) throw DISABLED;
      const terms = withPortSettings(orderTermsOf(message), context.portSettings);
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
    const attachment =
      order !== undefined && isLive(order) ? (context.pendingReplaces.get(orderId) ?? order.note) : undefined;
    return { ...replaceRequest(message, tagsOf(attachment), context.portSettings), id, orderId };
  });
}

/** Every field that a rejection would echo must be well formed. */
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

function catchRejection(
  id: string,
  refused: (cause: Reason) => FixAttachment,
  read: () => Request<FixAttachment>,
): Request<FixAttachment> {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof RequestRejected)) throw error;
    return { type: "aside", id, note: refused({ reason: error.reason, message: error.message }) };
  }
}

function checkSameOrder(message: Message, { terms }: Readonly<OrderChain<FixAttachment>>): void {
  if (symbolOf(message) !== terms.symbol) throw rejected("invalidReplace", "Symbol", "is not the order's");
  if ((sideOf(message) === "buy") !== (terms.side === "buy"))
    throw rejected("invalidReplace", "Side", "is not the order's");
}
