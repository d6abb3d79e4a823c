import type { NewOrder } from "../../../client/types.ts";
import { Declined, declined } from "../faults.ts";
import type { Message } from "../message.ts";
import { type FieldName, named } from "../tags.ts";
import { chosen } from "./values.ts";

export type Terms = Partial<NewOrder>;

const MIDPOINT: Terms = { orderType: "nonDisplayed", peg: "midpoint" };
const RETAIL = "the Retail Price Improvement Program";

/** A sentence in place of terms names what the venue lacks. */
type Meanings = Readonly<Record<string, Terms | string>>;

const PEGS: Meanings = {
  M: { peg: "midpoint" },
  P: { peg: "market" },
  R: { peg: "primary" },
  Q: { orderType: "marketMakerPeg" },
  I: "INAV pegging",
  N: {},
};

const EXEC_INSTS: Meanings = {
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

const DISPLAYS: Meanings = {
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

function available(field: FieldName, reason: string, meaning: Terms | string | undefined): Terms {
  if (typeof meaning === "string") throw new Declined(reason, `${named(field)}: this venue does not have ${meaning}`);
  return meaning ?? {};
}

export function execInstTerms(message: Message): Terms {
  const codes = message.text("ExecInst")?.split(" ").filter(Boolean) ?? [];
  if (codes.filter((code) => "MPRQ".includes(code)).length > 1)
    throw declined("invalidPeg", "ExecInst", "names two pegs");
  const terms = codes.map((code) => {
    const meaning = Object.hasOwn(EXEC_INSTS, code) ? EXEC_INSTS[code] : `the instruction ${code.slice(0, 8)}`;
    return available("ExecInst", code === "I" ? "invalidPeg" : "unsupported", meaning);
  });
  return Object.assign({}, ...terms);
}

export function displayTerms(message: Message): Terms {
  return available("DisplayInst", "invalidDisplay", chosen(message, "DisplayInst", DISPLAYS, "invalidDisplay"));
}

export function displayPegTerms(message: Message): Terms {
  return available("DisplayExecInst", "invalidPeg", chosen(message, "DisplayExecInst", PEGS, "invalidPeg"));
}
