// What happens to a FIX replace: it becomes a request here, which ../../order-entry/replace.ts carries out.

import { isDeepStrictEqual } from "node:util";
import type { PortSettings } from "../../accounts/accounts.ts";
import type { OrderTerms } from "../../order-entry/index.ts";
import { rejected } from "../codec/errors.ts";
import { Message } from "../codec/message.ts";
import { writeFields } from "../codec/writer.ts";
import { FIXED_TAGS, type FixAttachment, INHERITED_TAGS, type OrderTags, RESTATED_TAGS, tagsIn } from "./attachment.ts";
import { orderTermsOf, withPortSettings } from "./order-terms.ts";

/** The venue changes a price, a size or a sale's marking in place. For any other change the order is entered anew. */
export function replaceRequest(message: Message, before: OrderTags | undefined, portSettings: PortSettings) {
  // There is no open order, so order entry will refuse the request with the reason.
  if (before === undefined) return { type: "replace" as const };
  // An ISO instruction holds only for the moment of entry, so it is not inherited.
  const kept = new Message(writeFields({ ...before, ExecInst: before.ExecInst?.replaceAll("f", "").trim() }));
  const tags = {
    ...tagsIn(kept, [...FIXED_TAGS, ...INHERITED_TAGS]),
    ...tagsIn(message, [...RESTATED_TAGS, ...INHERITED_TAGS]),
  };
  const [old, terms] = [termsOfTags(before), termsOfTags(tags)];
  if (old.peg !== undefined && terms.peg !== old.peg)
    throw rejected("invalidReplace", "ExecInst", "must keep the order's peg");
  const note: FixAttachment = { kind: "order", stated: tags };
  if (!changesInPlace(old, terms))
    return { type: "reenter" as const, terms: withPortSettings(terms, portSettings), note };
  const { quantity, price, side } = terms;
  return { type: "replace" as const, quantity, price, side, note };
}

function changesInPlace(old: OrderTerms, terms: OrderTerms): boolean {
  const fixed = ({ quantity, price, side, iso, ...rest }: OrderTerms) => rest;
  const dropsLimit = terms.price === undefined && old.price !== undefined;
  const sweepsAnew = terms.iso === true && terms.price !== old.price;
  return isDeepStrictEqual(fixed(old), fixed(terms)) && !dropsLimit && !sweepsAnew;
}

function termsOfTags(tags: OrderTags): OrderTerms {
  return orderTermsOf(new Message(writeFields(tags)));
}
