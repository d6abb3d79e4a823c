import { useState } from "preact/hooks";
import type { VenueClient } from "../../client/index.ts";
import { useAction } from "../action.ts";
import { useVenueClock } from "../clock.ts";
import { Form, TextField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { Empty, ErrorMessage, Loading } from "../components/placeholders.tsx";
import { ToggleGroup } from "../components/toggle-group.tsx";
import { formatTime, wallSeconds, wallTime } from "../format.ts";

const SPEEDS = [0, 1, 5, 10, 60].map((speed) => [speed, speed === 0 ? "Stopped" : `${speed}×`] as const);
const STEPS = [
  [10, "+10 s"],
  [60, "+1 min"],
  [300, "+5 min"],
  [3_600, "+1 hour"],
] as const;

interface ClockProps {
  readonly client: VenueClient;
  onChanged(): void;
}

export function ClockPanel({ client, onChanged }: ClockProps) {
  const clock = useVenueClock();
  const [to, setTo] = useState("");
  const { isBusy, error, run } = useAction();
  if (clock === null || clock.kind === "real") {
    return (
      <Panel title="Clock">
        {clock === null ? <Loading /> : <Empty>This venue keeps real time, which cannot be moved.</Empty>}
      </Panel>
    );
  }
  const set = async (change: { to?: string; speed?: number }) => {
    await client.setClock(change);
    clock.refresh();
    onChanged();
  };
  // Reads the venue's clock first, because the time on screen may be slightly old.
  const step = async (seconds: number) => set({ to: wallTime(wallSeconds((await client.clock()).now) + seconds) });
  const reading = (
    <span>{isBusy ? "Moving…" : `${wallTime(clock.seconds).slice(0, 10)} ${formatTime(clock.seconds)} ET`}</span>
  );
  return (
    <Panel title="Clock" actions={reading}>
      <Form class="padded" onSubmit={() => run(() => set({ to }).then(() => setTo("")))}>
        <div class="full-width">
          <ToggleGroup
            label="Speed"
            options={SPEEDS}
            value={clock.speed}
            onChange={(speed) => run(() => set({ speed }))}
          />
        </div>
        <div class="full-width button-row">
          {STEPS.map(([seconds, title]) => (
            <button key={title} type="button" onClick={() => run(() => step(seconds))}>
              {title}
            </button>
          ))}
        </div>
        <TextField label="Move forward to" format="time" required placeholder="15:49:30" value={to} onChange={setTo} />
        <button type="submit">Move clock</button>
        <ErrorMessage error={error} />
      </Form>
    </Panel>
  );
}
