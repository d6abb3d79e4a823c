import type { TradeView } from "../../client/index.ts";
import { Panel } from "../components/panel.tsx";
import { LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { changeClass, formatPrice, formatShares, formatTime } from "../format.ts";
import { useTape } from "./tape.ts";

const MAX_SALES_SHOWN = 60;
const CROSS_CONDITIONS = { open: "Open", close: "Close", halt: "Halt", ipo: "IPO", evi: "EVI" };

interface Sale extends TradeView {
  /** The last change of price, up to and including this sale. */
  readonly tick: number;
}

const COLUMNS: readonly Column<Sale>[] = [
  { title: "Time", class: "muted", cell: (sale) => formatTime(sale.time) },
  {
    title: "Price",
    class: "numeric",
    cell: (sale) => <span class={changeClass(sale.tick)}>{formatPrice(sale.price)}</span>,
  },
  { title: "Shares", class: "numeric", cell: (sale) => formatShares(sale.quantity) },
  {
    title: "Cond",
    class: "muted",
    cell: ({ broken, cross, modifier }) =>
      broken ? "Broken" : cross ? <span class="cross-mark">{CROSS_CONDITIONS[cross]}</span> : modifier,
  },
];

function newestFirst(trades: readonly TradeView[]): Sale[] {
  let tick = 0;
  let last: TradeView | undefined;
  const sales = trades.map((trade) => {
    if (trade.broken) return { ...trade, tick: 0 };
    tick = Number(trade.price) - Number((last ?? trade).price) || tick;
    last = trade;
    return { ...trade, tick };
  });
  return sales.slice(-MAX_SALES_SHOWN).reverse();
}

export function TimeAndSales({ symbol }: { readonly symbol: string }) {
  const { trades, error } = useTape(symbol);
  return (
    <Panel title="Time and sales" class="time-and-sales">
      {trades === undefined ? (
        <LoadingOrError error={error} />
      ) : (
        <Table
          label="Trades"
          columns={COLUMNS}
          rows={newestFirst(trades)}
          rowKey={(sale) => sale.tradeId}
          rowClass={(sale) => (sale.broken ? "broken" : "")}
          empty="No trades yet."
        />
      )}
    </Panel>
  );
}
