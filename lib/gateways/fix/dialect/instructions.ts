// Maps the values of ExecInst, DisplayInst and DisplayExecInst to order terms.

import type { NewOrder } from "../../../client/types.ts";
import { RequestRejected, rejected } from "../codec/errors.ts";
import type { Message } from "../codec/message.ts";
import { type FieldName, fieldLabel } from "../codec/tags.ts";
import { lookUp } from "./values.ts";

export type PartialTerms = Partial<NewOrder>;

const MIDPOINT: PartialTerms = { orderType: "nonDisplayed", peg: "midpoint" };
const RETAIL = "the Retail Price Improvement Program";

/** A string in place of terms names a feature that the venue does not have. */
type TermsByCode = Readonly<Record<string, PartialTerms | string>>;

const PEGS: TermsByCode = {
  M: { peg: "midpoint" },
  P: { peg: "market" },
  R: { peg: "primary" },
  Q: { orderType: "marketMakerPeg" },
  I: "INAV pegging",
  N: {},
};

const EXEC_INSTS: TermsByCode = {
  ...PEGS,
  f: { iso: true },
  B: { tradeNow: true },
  b: {},
  // Standard FIX: only provide liquidity, and three that change nothing on an exchange (not held, work, held).
  6: { orderType: "postOnly" },
  1: {},
  2: {},
  5: {},
  G: "all-or-none orders",
  y: "trade-at intermarket sweep orders",
};

const DISPLAYS: TermsByCode = {
  Y: {},
  A: { attributable: true },
  N: { orderType: "nonDisplayed" },
  P: { orderType: "postOnly" },
  L: { orderType: "postOnly", attributable: true },
  W: { orderType: "midpointPegPostOnly" },
  M: MIDPOINT,
  m: { ...MIDPOINT, midpointTradeNow: true },
  n: { orderType: "nonDisplayed", tradeNow: true },
  B: { orderType: "MELOCB" },
  // Imbalance only: the type depends on the cross.
  I: {},
  O: RETAIL,
  T: RETAIL,
  Q: RETAIL,
  d: "direct listings with a capital raise",
};

function supportedOrThrow(
  field: FieldName,
  reason: string,
  termsOrMissing: PartialTerms | string | undefined,
): PartialTerms {
  if (typeof termsOrMissing === "string")
    throw new RequestRejected(reason, `${fieldLabel(field)}: this venue does not have ${termsOrMissing}`);
  return termsOrMissing ?? {};
}

export function execInstTerms(message: Message): PartialTerms {
  const codes = message.text("ExecInst")?.split(" ").filter(Boolean) ?? [];
  if (codes.filter((code) => "MPRQ".includes(code)).length > 1)
    throw rejected("invalidPeg", "ExecInst", "names two pegs");
  const terms = codes.map((code) => {
    const termsOrMissing = Object.hasOwn(EXEC_INSTS, code) ? EXEC_INSTS[code] : `the instruction ${code.slice(0, 8)}`;
    return supportedOrThrow("ExecInst", code === "I" ? "invalidPeg" : "unsupported", termsOrMissing);
  });
  return Object.assign({}, ...terms);
}

export function displayTerms(message: Message): PartialTerms {
  return supportedOrThrow("DisplayInst", "invalidDisplay", lookUp(message, "DisplayInst", DISPLAYS, "invalidDisplay"));
}

export function displayPegTerms(message: Message): PartialTerms {
  return supportedOrThrow("DisplayExecInst", "invalidPeg", lookUp(message, "DisplayExecInst", PEGS, "invalidPeg"));
}
