// The byte layouts of OUCH 4.2's messages.

import { createCodec, type MessageOf, number, text, type Values } from "../../formats/binary/layouts.ts";

export class OuchError extends Error {}

const [code, token, stock, firm] = [text(1), text(14), text(8), text(4)];
const [price, shares, seconds, long] = [number(4), number(4), number(4), number(8)];

const order = { token, side: code, shares, stock, price, timeInForce: seconds, firm, display: code };
const handling = { capacity: code, iso: code, minimum: shares, crossType: code };

const INBOUND = {
  O: { ...order, ...handling, customerType: code },
  U: { existingToken: token, token, shares, price, timeInForce: seconds, display: code, iso: code, minimum: shares },
  X: { token, shares },
  M: { token, side: code, shares },
  N: { token },
} as const;

const HEADER = { nanos: long };
const accepted = { ...order, reference: long, ...handling, state: code };
const executed = { token, shares, price, liquidity: code, match: long };

const OUTBOUND = {
  S: { event: code },
  A: { ...accepted, bboWeight: code },
  U: { ...accepted, previousToken: token, bboWeight: code },
  C: { token, shares, reason: code },
  D: { token, shares, reason: code, prevented: shares, price, liquidity: code },
  E: executed,
  B: { token, match: long, reason: code },
  G: { ...executed, referencePrice: price, referenceType: code },
  F: { ...executed, reason: code },
  J: { token, reason: code },
  P: { token },
  I: { token },
  T: { token, price, display: code, reference: long },
  M: { token, side: code, shares },
  N: { token },
} as const;

export type Inbound = MessageOf<typeof INBOUND>;
export type InboundOf<Type> = Extract<Inbound, { type: Type }>;
export type OutboundBody = MessageOf<typeof OUTBOUND>;
export type Outbound = OutboundBody & Values<typeof HEADER>;

/** An order's fields, as in an Enter Order message. */
export type EnteredOrder = Omit<InboundOf<"O">, "type" | "customerType">;

export const inbound = createCodec<Inbound>({ name: "inbound OUCH 4.2", layouts: INBOUND, ErrorClass: OuchError });
export const outbound = createCodec<Outbound>({
  name: "outbound OUCH 4.2",
  header: HEADER,
  layouts: OUTBOUND,
  ErrorClass: OuchError,
});

/** An Enter Order may leave off its last byte. Tokens come back in every answer, so they must be printable. */
export function readInbound(bytes: Buffer): Inbound {
  const isShortEntry = bytes.toString("latin1", 0, 1) === "O" && bytes.length === inbound.lengthOf("O") - 1;
  const message = inbound.decode(isShortEntry ? Buffer.concat([bytes, Buffer.from(" ")]) : bytes);
  if (!/^[ -~]*$/.test(message.token)) throw new OuchError("an order token must be printable ASCII");
  return message;
}
