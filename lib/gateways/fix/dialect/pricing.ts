import type { Peg, Side } from "../../../engine/commands.ts";
import { formatPrice } from "../../../engine/units.ts";
import { parsePrice } from "../../../protocol/fields.ts";
import { rejected } from "../codec/errors.ts";
import type { Message } from "../codec/message.ts";
import type { FieldName } from "../codec/tags.ts";
import { displayPegTerms, execInstTerms, type PartialTerms } from "./instructions.ts";
import { lookUp, priceOf } from "./values.ts";

const DISCRETION_BASES: Readonly<Record<string, Peg | "limit">> = {
  0: "limit",
  1: "market",
  2: "primary",
  4: "midpoint",
};

/** FIX adds an offset to the price on either side. The venue counts it toward the other side. */
function offsetOf(message: Message, field: FieldName, side: Side): string | undefined {
  const text = message.decimal(field);
  if (text === undefined || Number(text) === 0) return undefined;
  if (side === "buy") return text;
  return text.startsWith("-") ? text.slice(1) : `-${text}`;
}

/** Standard FIX's discretion, which runs from the limit or from a peg. */
function standardDiscretion(message: Message, side: Side, price: string | undefined): PartialTerms {
  const basis = lookUp(message, "DiscretionInst", DISCRETION_BASES, "invalidDiscretion");
  const offset = message.decimal("DiscretionOffset");
  if (basis === undefined && offset === undefined) return {};
  if (basis !== undefined && basis !== "limit") {
    return { discretionPeg: basis, discretionOffset: offsetOf(message, "DiscretionOffset", side) };
  }
  const end = parsePrice(price ?? Number.NaN) + parsePrice(offset ?? Number.NaN);
  if (Number.isInteger(end) && end > 0) return { discretionPrice: formatPrice(end) };
  throw rejected("invalidDiscretion", "DiscretionOffset", "must lead from the order's Price (44) to another price");
}

/**
 * The limit, the peg and the discretion. Where Nasdaq's tags give a price or a peg to display, the order rests there,
 * and Price, ExecInst and PegDifference give the far end of its discretion (Rule 4703(g)).
 */
export function pricingTerms(message: Message, side: Side, isMarket: boolean): PartialTerms {
  const { peg, ...instructions } = execInstTerms(message);
  const price = isMarket ? undefined : priceOf(message, "Price");
  const pegOffset = offsetOf(message, "PegDifference", side);
  const displayPrice = priceOf(message, "DisplayPrice");
  const displayPeg = displayPegTerms(message);
  if (displayPrice === undefined && displayPeg.peg === undefined) {
    return { ...instructions, ...displayPeg, price, peg, pegOffset, ...standardDiscretion(message, side, price) };
  }
  return {
    ...instructions,
    ...displayPeg,
    price: displayPrice,
    pegOffset: offsetOf(message, "DisplayPegDifference", side),
    discretionPrice: price === displayPrice && peg === undefined ? undefined : price,
    discretionPeg: peg,
    discretionOffset: pegOffset,
  };
}
