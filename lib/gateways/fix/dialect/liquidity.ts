import type { OrderEventOf } from "../../order-entry/index.ts";
import type { Fields } from "../codec/writer.ts";
import type { FixAttachment } from "./attachment.ts";
import { contraBrokerOf } from "./routes.ts";

type Execution = OrderEventOf<FixAttachment, "executed">;

const CROSS_FLAGS = { open: "O", close: "C", halt: "K", ipo: "H", evi: "H" } as const;
const AFFILIATE_FLAGS = new Map([
  ["BX", "B"],
  ["PSX", "P"],
]);

function liquidityFlag({ report, liquidity, order }: Execution): string {
  const { orderType, peg } = order.terms;
  if (report.type === "awayFill") return AFFILIATE_FLAGS.get(report.venue) ?? "X";
  if (report.cross === "open" && orderType === "OIO") return "M";
  if (report.cross === "close" && orderType === "IO") return "L";
  if (report.cross !== null) return CROSS_FLAGS[report.cross];
  if (orderType === "MELO" || orderType === "MELOCB") return "n";
  if (peg === "midpoint" || orderType === "midpointPegPostOnly") return liquidity === "removed" ? "m" : "k";
  const isPreMarket = report.modifier === ".T" && report.time.slice(11, 13) < "12";
  if (liquidity === "removed") return isPreMarket ? "3" : "R";
  if (orderType === "nonDisplayed") return isPreMarket ? "9" : "J";
  return isPreMarket ? "2" : "A";
}

/** How the shares traded, and where if they were routed. The other party on our own book is never named (Rule 4760). */
export function liquidityFields(execution: Execution): Fields {
  const { report } = execution;
  const LiquidityFlag = liquidityFlag(execution);
  if (report.type !== "awayFill") return { LiquidityFlag };
  const market = contraBrokerOf(report.venue);
  return { NoContraBrokers: 1, ContraBroker: market, LastMkt: market, LiquidityFlag };
}
