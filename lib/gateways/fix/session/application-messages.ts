import { malformed } from "../codec/errors.ts";
import type { Message } from "../codec/message.ts";
import { MSG_TYPES } from "../codec/tags.ts";
import { purgeOf } from "../dialect/purge.ts";
import { requestOf } from "../dialect/requests.ts";
import type { FixSession } from "./session.ts";

const ORDER_MESSAGES: ReadonlySet<string> = new Set([MSG_TYPES.newOrder, MSG_TYPES.cancel, MSG_TYPES.replace]);
/** FIX 4.2's application messages, and the private ones that begin with U. */
const APPLICATION_TYPE = /^([6-9B-HJ-NP-TV-Za-m]|U\w{0,8})$/;
const OTHER = 0;
const UNSUPPORTED_TYPE = 3;

/** Handles an application message that is next in sequence. */
export function handleApplicationMessage(session: FixSession, message: Message): void {
  const { type } = message;
  if (type === MSG_TYPES.businessReject) {
    session.logLine(`rejected message ${message.text("RefSeqNum")}: ${message.text("Text")}`);
  } else if (!ORDER_MESSAGES.has(type) && type !== MSG_TYPES.purgeRequest) {
    if (!APPLICATION_TYPE.test(type)) throw malformed("invalidMsgType", "MsgType", "is no type of FIX 4.2");
    rejectBusiness(session, message, UNSUPPORTED_TYPE, "The venue takes the message types D, F, G and PQ");
  } else if (session.account.portSettings.dropCopy) {
    rejectBusiness(session, message, OTHER, "A drop copy session takes no orders");
  } else if (type === MSG_TYPES.purgeRequest) handlePurge(session, message);
  else handleOrderMessage(session, message);
}

function rejectBusiness(session: FixSession, message: Message, reason: number, text: string): void {
  session.send(MSG_TYPES.businessReject, {
    RefSeqNum: message.sequence,
    RefMsgType: message.type,
    BusinessRejectRefID: message.text("ClOrdID"),
    BusinessRejectReason: reason,
    Text: text,
  });
}

/** Nasdaq ignores a new order with a used ClOrdID. A change with one is ignored only if it is flagged as a repeat. */
function handleOrderMessage(session: FixSession, message: Message): void {
  const { orderEntry, account, state, pendingReplaces } = session;
  const mayRepeat = message.type === MSG_TYPES.newOrder || message.flag("PossResend") || message.flag("PossDupFlag");
  if (mayRepeat && orderEntry.isIdUsed(message.required("ClOrdID"))) {
    session.logLine(`ignored message ${message.sequence}: its ClOrdID has been used`);
    return;
  }
  const { mpid, portSettings } = account;
  session.submit(
    requestOf(message, {
      mpid,
      portSettings,
      pendingReplaces,
      isDisabled: state.isDisabled,
      order: (id) => orderEntry.order(id),
    }),
  );
}

/** The sequence number is stored with the response, which comes last. So a purge that a crash cuts short is resent. */
function handlePurge(session: FixSession, message: Message): void {
  const { action, covers, response } = purgeOf(message, session.account.mpid);
  if (action === "cancel") {
    for (const { id } of session.orderEntry.liveOrders().filter(covers))
      session.orderEntry.submit({ type: "cancel", orderId: id, byAnyId: true });
  } else if (action !== undefined) session.state.isDisabled = action === "disable";
  session.submit({ type: "aside", note: { kind: "purged", fields: response } });
}
