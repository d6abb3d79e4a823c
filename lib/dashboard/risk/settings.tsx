import { useAction } from "../action.ts";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage } from "../components/placeholders.tsx";
import { formatShares } from "../format.ts";
import { useSession } from "../session.ts";
import type { RiskPanelProps } from "./panel-props.ts";
import { type Settings, SettingsForm } from "./settings-form.tsx";

export function LevelsPanel({ risk, clientFor, onChanged }: RiskPanelProps) {
  const { mpid, clearingFirm, levelsSetBy, levels } = risk;
  const { error, run } = useAction();
  const [setter, owner] = [clientFor(levelsSetBy), clientFor(mpid)];
  const isOwn = levelsSetBy === mpid;
  const allocation = owner && clearingFirm !== null && (
    <button type="button" onClick={() => run(() => owner.allocate(mpid, isOwn).then(onChanged))}>
      {isOwn ? `Hand to ${clearingFirm}` : "Take back"}
    </button>
  );
  return (
    <Panel title="Kill Switch" actions={allocation}>
      <SettingsForm
        fields={[
          ["grossExecuted", "Gross executed, $", "price"],
          ["grossNotional", "Gross notional, $", "price"],
        ]}
        settings={{ ...levels }}
        save={setter && ((edited) => setter.setLevels(mpid, edited).then(onChanged))}
      >
        <p class="muted">Rule 6130. Set by {levelsSetBy}. A breach cancels open orders and stops new ones.</p>
      </SettingsForm>
      <ErrorMessage error={error} />
    </Panel>
  );
}

export function ControlsPanel({ risk: { mpid, controls, mostRoutedShares }, clientFor, onChanged }: RiskPanelProps) {
  const { operator } = useSession();
  const client = clientFor(mpid);
  async function save({ mostRoutedShares: routed, ...edited }: Settings): Promise<void> {
    if (Object.keys(edited).length > 0) await client?.setControls(mpid, edited);
    if (routed !== undefined) await operator?.client.risk.setMostRoutedShares(mpid, routed as number | null);
    onChanged();
  }
  return (
    <Panel title="Order controls">
      <SettingsForm
        fields={[
          ["mostShares", "Most shares", "shares"],
          ["mostNotional", "Most notional, $", "price"],
          ["refuseIso", "Refuse intermarket sweep orders", "flag"],
          ["refuseDuplicates", "Refuse duplicates within five seconds", "flag"],
          ...(operator ? [["mostRoutedShares", "Own maximum for routed shares", "shares"] as const] : []),
        ]}
        settings={{ ...controls, mostRoutedShares }}
        save={client && save}
      >
        {!operator && mostRoutedShares !== null && (
          <p class="muted">A routable order can be for {formatShares(mostRoutedShares)} shares.</p>
        )}
      </SettingsForm>
    </Panel>
  );
}

export function ThresholdsPanel({ risk: { mpid, clearingFirm, thresholds }, clientFor, onChanged }: RiskPanelProps) {
  const client = clientFor(clearingFirm);
  async function save({ declines, ...edited }: Settings): Promise<void> {
    await client?.setThresholds(
      mpid,
      declines === undefined ? edited : { ...edited, byDefault: declines ? "decline" : "accept" },
    );
    onChanged();
  }
  return (
    <Panel title={`Thresholds set by ${clearingFirm}`}>
      <SettingsForm
        fields={[
          ["purchases", "Purchases, $", "price"],
          ["sales", "Sales, $", "price"],
          ["sizeableLimit", "Sizeable limit, $", "price"],
          ["singleTradeLimit", "Single trade limit, $", "price"],
          ["declines", "Decline a trade that is not reviewed in 15 minutes", "flag"],
        ]}
        settings={{ ...thresholds, declines: thresholds.byDefault === "decline" }}
        save={client && save}
      />
    </Panel>
  );
}
