import { MEASURES, type Measure } from "../../features/risk/types.ts";
import { useAction } from "../action.ts";
import { Panel } from "../components/panel.tsx";
import { Empty, ErrorMessage } from "../components/placeholders.tsx";
import { formatMoney, formatTime, humanize } from "../format.ts";
import type { RiskPanelProps } from "./panel-props.ts";

interface GaugeProps {
  readonly measure: Measure;
  readonly amount: string;
  readonly limit: string | null;
}

function Gauge({ measure, amount, limit }: GaugeProps) {
  const percent = limit === null ? 0 : (100 * Number(amount)) / Number(limit);
  const tone = percent > 100 ? "is-over" : percent >= 70 ? "is-near" : "";
  return (
    <div class={`risk-gauge ${tone}`}>
      <span class="muted">{humanize(measure)}</span>
      <b>{formatMoney(amount)}</b>
      <progress aria-label={humanize(measure)} max={100} value={Math.min(percent, 100)} />
      <span class="muted">{limit === null ? "No limit" : `${Math.floor(percent)}% of ${formatMoney(limit)}`}</span>
    </div>
  );
}

export function ExposurePanel({ risk, clientFor, onChanged, error }: RiskPanelProps & { readonly error: unknown }) {
  const { mpid, exposure, breach, levels, thresholds, heartbeat } = risk;
  const action = useAction();
  const client = clientFor(risk.levelsSetBy);
  const limits = { ...thresholds, ...levels };
  const disconnectBadge = heartbeat.lapsesAt !== null && <span class="badge accent">Cancels on disconnect</span>;
  return (
    <Panel title={`Exposure of ${mpid} today`} actions={disconnectBadge}>
      {breach !== null && (
        <div class="risk-breach" role="status">
          <p>
            <b>Stopped at {formatTime(breach.time)}.</b> {humanize(breach.measure)} exposure was{" "}
            {formatMoney(breach.exposure)}, over {formatMoney(breach.level)}. Orders are refused until{" "}
            {risk.levelsSetBy} asks for reinstatement.
          </p>
          {client && (
            <button
              type="button"
              class="primary"
              onClick={() => action.run(() => client.reinstate(mpid).then(onChanged))}
            >
              Reinstate
            </button>
          )}
        </div>
      )}
      <ErrorMessage error={action.error ?? error} />
      {exposure === null ? (
        <Empty>Exposure is measured once a level or a threshold is set.</Empty>
      ) : (
        <div class="risk-gauges padded">
          {MEASURES.map((measure) => (
            <Gauge key={measure} measure={measure} amount={exposure[measure]} limit={limits[measure]} />
          ))}
        </div>
      )}
    </Panel>
  );
}
