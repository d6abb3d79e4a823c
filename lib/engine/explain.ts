import { because } from "./cause.ts";
import type { ExplainCommand } from "./commands.ts";
import { explainCross } from "./crosses/explanation.ts";
import { haltCrossOf } from "./crosses/halt-cross.ts";
import { explainNextCross } from "./crosses/opening-and-closing.ts";
import type { Market } from "./market.ts";

const NO_CROSS = because("noCross", "4753(c)", "this halt ends without a cross");

/** Explains the cross that comes next, as if it were held now. */
export function handleExplain(market: Market, command: ExplainCommand): void {
  const { halt } = market.state;
  if (halt === null) explainNextCross(market);
  else if (halt.kind === "noCross") market.reject(command, NO_CROSS);
  else {
    const { kind, curves, search } = haltCrossOf(market, halt);
    explainCross(market, kind, curves, search, true);
  }
}
