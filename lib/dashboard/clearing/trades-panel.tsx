import { useState } from "preact/hooks";
import type { ClearedTrade } from "../../features/clearing/reports.ts";
import { useAnswer } from "../answer.ts";
import { Panel } from "../components/panel.tsx";
import { Failure, Pending } from "../components/states.tsx";
import { type Column, Table } from "../components/table.tsx";
import { useAction } from "../desk/action.ts";
import { formatShares, formatTime, inWords, NONE } from "../format.ts";
import { exactMoney, flagTitle, REFRESH_MILLIS, type Subject } from "./reports.tsx";

const COLUMNS: readonly Column<ClearedTrade>[] = [
  { title: "Symbol", cell: ({ symbol }) => symbol },
  { title: "Time", cell: ({ time }) => formatTime(time) },
  { title: "Trade", class: "wide", cell: ({ tradeId, venue }) => tradeId ?? venue },
  { title: "Account", cell: ({ account }) => account },
  { title: "Side", cell: ({ side }) => <span class={side === "buy" ? "up" : "down"}>{inWords(side)}</span> },
  { title: "Shares", class: "figure", cell: ({ quantity }) => formatShares(quantity) },
  { title: "Price", class: "figure", cell: ({ price }) => price },
  { title: "Liquidity", class: "wide", cell: ({ liquidity }) => (liquidity ? flagTitle(liquidity) : NONE) },
  { title: "Fee", class: "figure", cell: ({ fee }) => exactMoney(fee) },
  { title: "Status", cell: ({ status }) => <span class={status === "lockedIn" ? "" : "warn"}>{inWords(status)}</span> },
];

export function TradesPanel({ seat: { client, mpid }, date }: Subject) {
  const [cursors, setCursors] = useState<readonly string[]>([]);
  const [consented, setConsented] = useState<readonly string[]>([]);
  const after = cursors.at(-1);
  const page = useAnswer(() => client.clearing.trades({ date, after }), [client, date, after], REFRESH_MILLIS);
  const { error, run } = useAction();
  const next = page.value?.next;

  function contraCell({ contra, account, symbol, tradeId, status }: ClearedTrade) {
    if (contra !== null || account !== mpid || tradeId === null || status !== "lockedIn") return contra ?? "Anonymous";
    const name = `${symbol} ${tradeId}`;
    if (consented.includes(name)) return "Awaits its consent";
    const consent = async () => {
      await client.clearing.consent(symbol, tradeId);
      setConsented((names) => [...names, name]);
      page.reload();
    };
    return (
      <button type="button" title="You are named to each other once both agree" onClick={() => run(consent)}>
        Agree to be named
      </button>
    );
  }

  const paging = (
    <div class="clearing-paging">
      <button type="button" disabled={after === undefined} onClick={() => setCursors(cursors.slice(0, -1))}>
        Previous
      </button>
      <button type="button" disabled={!next} onClick={() => next && setCursors([...cursors, next])}>
        Next
      </button>
    </div>
  );
  const rows = page.value?.trades;
  return (
    <Panel title="Locked-in trades" class="clearing-trades" actions={paging}>
      <Failure error={error} />
      {rows === undefined ? (
        <Pending error={page.error} />
      ) : (
        <Table
          label="Locked-in trades"
          columns={[...COLUMNS, { title: "Contra", cell: contraCell }]}
          rows={rows}
          rowKey={(trade) => rows.indexOf(trade)}
          empty={next ? "There are none among these symbols." : "There are no trades on this day."}
        />
      )}
    </Panel>
  );
}
