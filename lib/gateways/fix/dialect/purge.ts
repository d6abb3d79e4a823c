import type { OrderChain } from "../../order-entry/index.ts";
import { malformed, RequestRejected } from "../codec/errors.ts";
import { type Message, missing } from "../codec/message.ts";
import type { Fields } from "../codec/writer.ts";
import { type FixAttachment, tagsIn, tagsOf } from "./attachment.ts";
import { checkFirm, groupOf, idOf, SIDE_CODES } from "./values.ts";

const ACTIONS = new Map<string, "cancel" | "disable" | "enable">([
  ["1", "cancel"],
  ["2", "disable"],
  ["3", "enable"],
]);

export interface Purge {
  /** Missing if the request is refused. */
  readonly action?: "cancel" | "disable" | "enable";
  readonly response: Fields;
  covers(order: Readonly<OrderChain<FixAttachment>>): boolean;
}

/** Nasdaq's Order Purge and Disable/Enable Order Entry Request. An order without an Account is of every account. */
export function purgeOf(message: Message, mpid: string): Purge {
  idOf(message, "ClOrdID") ?? missing("ClOrdID");
  const account = idOf(message, "Account", 32) ?? missing("Account");
  const action = ACTIONS.get(message.required("PurgeRequestType"));
  if (action === undefined) throw malformed("wrongValue", "PurgeRequestType", "must be 1, 2 or 3");
  const [symbol, side, group] = [message.text("Symbol"), message.text("Side"), groupOf(message)];
  const covers = ({ terms, note }: Readonly<OrderChain<FixAttachment>>) => {
    const { Account = account, GroupID } = tagsOf(note) ?? {};
    const isOfGroup = group === undefined || Number(GroupID) === group;
    return (
      Account === account &&
      isOfGroup &&
      (symbol ?? terms.symbol) === terms.symbol &&
      (side === undefined || side === SIDE_CODES[terms.side])
    );
  };
  const echo = {
    ...tagsIn(message, ["ClOrdID", "Account", "PurgeRequestType", "Symbol", "Side", "GroupID"]),
    ClientID: mpid,
  };
  try {
    checkFirm(message, mpid);
    return { action, covers, response: { ...echo, PurgeRequestResponse: message.text("PurgeRequestType") } };
  } catch (error) {
    if (!(error instanceof RequestRejected)) throw error;
    return { covers, response: { ...echo, PurgeRequestResponse: 0, PurgeRejectReason: error.message } };
  }
}
