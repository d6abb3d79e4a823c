import { useAction } from "../action.ts";
import { useVenueClock } from "../clock.ts";
import { ErrorMessage } from "../components/placeholders.tsx";
import { formatCountdown, formatTime, wallSeconds } from "../format.ts";
import type { SymbolPanelProps } from "./commands.ts";

/** The time left of a display-only period, which a simulated clock can skip. */
export function Countdown({ client, status: { resumesAt }, onChanged }: SymbolPanelProps) {
  const clock = useVenueClock();
  const { error, run } = useAction();
  if (clock === null || resumesAt === null) return null;
  const skip = () => run(() => client.setClock({ to: resumesAt }).then(clock.refresh).then(onChanged));
  return (
    <div class="full-width countdown-row">
      <span>
        Display only until {formatTime(resumesAt)}{" "}
        <span class="muted">({formatCountdown(wallSeconds(resumesAt) - clock.seconds)})</span>
      </span>
      {clock.kind !== "real" && (
        <button type="button" class="small" onClick={skip}>
          Move clock there
        </button>
      )}
      <ErrorMessage error={error} />
    </div>
  );
}
