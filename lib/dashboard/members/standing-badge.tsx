import type { MarketMakerStanding, QuoteMode } from "../../engine/commands.ts";
import { humanize } from "../format.ts";

const TONES = { active: "buy", excused: "warn", suspended: "sell", withdrawn: "" };

export function StandingBadge({
  standing,
  mode,
}: {
  readonly standing: MarketMakerStanding;
  readonly mode?: QuoteMode;
}) {
  return (
    <>
      <span class={`badge ${TONES[standing]}`}>{humanize(standing)}</span>{" "}
      {mode && mode !== "normal" && <span class="badge accent">{humanize(mode)}</span>}
    </>
  );
}
