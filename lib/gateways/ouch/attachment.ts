import type { OrderChain } from "../order-entry/index.ts";
import type { EnteredOrder } from "./messages.ts";

/** What order entry stores with an OUCH request and returns with its events. The field names are a stored format. */
export interface OuchAttachment {
  readonly entry: EnteredOrder;
  /** The reject reason of an order that is never sent to the venue. */
  readonly fault?: string;
}

export function entryOf({ note, id }: Readonly<OrderChain<OuchAttachment>>): EnteredOrder {
  if (note === undefined) throw new Error(`order ${id} was not entered through OUCH`);
  return note.entry;
}
