// What FIX stores with each request, and which of an order's tags a replace may change.

import type { Message } from "../codec/message.ts";
import type { FieldName } from "../codec/tags.ts";
import type { Fields } from "../codec/writer.ts";
import type { Reason } from "./reason-codes.ts";

export type OrderTags = { readonly [Name in FieldName]?: string };

export interface RefusedChange {
  readonly id: string;
  readonly orderId: string;
  readonly isCancel: boolean;
  readonly cause: Reason;
}

/** Order entry stores this with a request, and returns it with the answer. Its fields and kinds are a stored format. */
export type FixAttachment =
  | { readonly kind: "order"; readonly stated: OrderTags }
  | { readonly kind: "refusedOrder"; readonly stated: OrderTags; readonly cause: Reason }
  | ({ readonly kind: "refusedChange" } & RefusedChange)
  | { readonly kind: "purged"; readonly fields: Fields };

/** These stay as the first order of a chain had them, whatever a replace says. */
export const FIXED_TAGS = [
  "Account",
  "ClientID",
  "ExecBroker",
  "TimeInForce",
  "ExpireTime",
  "CrossTradeFlag",
  "MinQty",
  "Rule80A",
  "CustomerType",
  "GroupID",
] as const;

/** These keep their values unless a replace gives new ones. */
export const INHERITED_TAGS = [
  "ExecInst",
  "PegDifference",
  "DisplayInst",
  "MaxFloor",
  "DisplayRange",
  "DisplayPrice",
  "DisplayExecInst",
  "DisplayPegDifference",
  "DiscretionInst",
  "DiscretionOffset",
] as const;

/** Every replace gives these again. */
export const RESTATED_TAGS = [
  "ClOrdID",
  "Symbol",
  "SymbolSfx",
  "Side",
  "OrderQty",
  "OrdType",
  "Price",
  "HandlInst",
  "LocateReqd",
] as const;

export function tagsIn(
  message: Message,
  fields: readonly FieldName[] = [...RESTATED_TAGS, ...FIXED_TAGS, ...INHERITED_TAGS],
): OrderTags {
  return Object.fromEntries(
    fields.map((field) => [field, message.text(field)]).filter(([, text]) => text !== undefined),
  );
}

export function tagsOf(attachment: FixAttachment | undefined): OrderTags | undefined {
  return attachment?.kind === "order" ? attachment.stated : undefined;
}
