import { useState } from "preact/hooks";
import { Panel } from "../components/panel.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { ToggleGroup } from "../components/toggle-group.tsx";
import { type FeedReducer, useFeed } from "../feed.ts";
import type { PricePick } from "../orders/order-ticket.tsx";
import { BY_MEMBER, BY_ORDER, BY_PRICE, type DisplayedRows } from "./displayed-book.ts";
import { Ladder } from "./ladder.tsx";

const REDUCERS = { depth: BY_PRICE, montage: BY_MEMBER, orders: BY_ORDER };
const VIEWS = [
  ["depth", "Levels"],
  ["montage", "Montage"],
  ["orders", "By order"],
] as const;

export function Depth({ symbol, onPick }: { readonly symbol: string; onPick(pick: PricePick): void }) {
  const [channel, setChannel] = useState<keyof typeof REDUCERS>("depth");
  const {
    state: rows,
    snapshots,
    error,
  } = useFeed({ channel, symbol }, REDUCERS[channel] as FeedReducer<DisplayedRows, unknown>);
  return (
    <Panel
      title="Depth"
      class="depth"
      actions={<ToggleGroup label="View" options={VIEWS} value={channel} onChange={setChannel} />}
    >
      {snapshots === 0 || error ? (
        <LoadingOrError error={error} />
      ) : rows.size === 0 ? (
        <Empty>No orders are displayed.</Empty>
      ) : (
        <Ladder rows={rows} showsMembers={channel !== "depth"} onPick={onPick} />
      )}
    </Panel>
  );
}
