import { useState } from "preact/hooks";
import { useAction } from "../action.ts";
import { Form, TextField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { Empty, ErrorMessage, LoadingOrError } from "../components/placeholders.tsx";
import { ToggleGroup } from "../components/toggle-group.tsx";
import { useQuery } from "../query.ts";
import { type Login, useSession } from "../session.ts";
import { MeloPanel } from "./melo-panel.tsx";
import { FeesPanel, ObligationsPanel, type ReportProps } from "./reports.tsx";
import { SchedulePanel } from "./schedule-panel.tsx";
import { TradesPanel } from "./trades-panel.tsx";
import "./clearing.css";

export function ClearingPage() {
  const { operator, member } = useSession();
  const [selected, setSelected] = useState<Login | null>(null);
  const logins = [operator, member].filter((login) => login !== null);
  const login = logins.find(({ key }) => key === selected?.key) ?? logins[0];
  const clock = useQuery(async () => login?.client.clock(), [login === undefined]);
  const [pickedDate, setPickedDate] = useState("");
  const date = pickedDate || clock.value?.now.slice(0, 10);
  if (login === undefined || date === undefined) {
    return (
      <Panel title="Clearing">
        {login ? (
          <LoadingOrError error={clock.error} />
        ) : (
          <Empty>Sign in to see obligations, fees and end-of-day files.</Empty>
        )}
      </Panel>
    );
  }
  const options = logins.map((each) => [each, each.mpid ?? "Operator"] as const);
  return (
    <div class="clearing" key={login.key}>
      <div class="sidebar clearing-sidebar">
        <Panel
          title="Trade date"
          actions={
            logins.length > 1 && (
              <ToggleGroup<Login> label="Seen as" options={options} value={login} onChange={setSelected} />
            )
          }
        >
          <EndOfDayFileForm login={login} date={date} onDate={setPickedDate} />
        </Panel>
        <SchedulePanel login={login} date={date} />
        <MeloPanel login={login} date={date} />
      </div>
      <div class="clearing-reports">
        <ObligationsPanel login={login} date={date} />
        <FeesPanel login={login} date={date} />
        <TradesPanel key={date} login={login} date={date} />
      </div>
    </div>
  );
}

function EndOfDayFileForm({ login, date, onDate }: ReportProps & { onDate(date: string): void }) {
  const [firm, setFirm] = useState(login.mpid ?? "");
  const { isBusy, error, run } = useAction();
  async function download(): Promise<void> {
    const parts: string[] = [];
    for await (const part of login.client.clearing.file({ date, firm })) parts.push(part);
    const href = URL.createObjectURL(new Blob(parts, { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: `clearing-${firm}-${date}.csv` }).click();
    URL.revokeObjectURL(href);
  }
  return (
    <Form class="padded" onSubmit={() => run(download)}>
      <label class="field">
        <span>Date</span>
        <input type="date" value={date} onChange={(event) => onDate(event.currentTarget.value)} />
      </label>
      <TextField label="Clearing firm" value={firm} onChange={setFirm} required disabled={login.mpid !== null} />
      <button type="submit" class="primary full-width" disabled={isBusy}>
        Download the end-of-day file
      </button>
      <ErrorMessage error={error} />
    </Form>
  );
}
