import type { Position } from "../../client/index.ts";
import { type Column, Table } from "../components/table.tsx";
import { changeClass, formatMoney, formatPrice, formatShares, formatSigned, NO_VALUE } from "../format.ts";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";

interface MarkedPosition extends Position {
  readonly last: string | undefined;
}

const MARKS_REFRESH_MILLIS = 2_000;
const MAX_MARKED_POSITIONS = 50;

/** Realised and unrealised together: the cash, and the shares at the last sale. */
function ProfitAndLoss({ shares, cash, last }: MarkedPosition) {
  if (shares !== 0 && last === undefined) return <>{NO_VALUE}</>;
  const profit = Math.round((Number(cash) + shares * Number(last ?? 0)) * 100) / 100;
  return <span class={changeClass(profit)}>{formatSigned(profit, formatMoney)}</span>;
}

export function NetShares({ shares }: { readonly shares: number }) {
  return <b class={changeClass(shares)}>{shares === 0 ? "Flat" : formatSigned(shares, formatShares)}</b>;
}

const COLUMNS: readonly Column<MarkedPosition>[] = [
  { title: "Symbol", cell: ({ symbol }) => <b>{symbol}</b> },
  { title: "Position", class: "numeric", cell: ({ shares }) => <NetShares shares={shares} /> },
  { title: "Bought", class: "numeric wide-only", cell: ({ bought }) => formatShares(bought) },
  { title: "Sold", class: "numeric wide-only", cell: ({ sold }) => formatShares(sold) },
  { title: "Cash", class: "numeric", cell: ({ cash }) => formatSigned(Number(cash), formatMoney) },
  { title: "Last", class: "numeric", cell: ({ last }) => formatPrice(last) },
  { title: "P&L", class: "numeric", cell: (position) => <ProfitAndLoss {...position} /> },
];

export function Positions({ positions }: { readonly positions: readonly Position[] }) {
  const { client } = useSession();
  const symbols = positions.slice(0, MAX_MARKED_POSITIONS).map(({ symbol }) => symbol);
  const marks = useQuery(
    async () => (symbols.length === 0 ? [] : (await client.market(symbols)).symbols),
    [symbols.join()],
    MARKS_REFRESH_MILLIS,
  );
  const rows = positions.map((position) => ({
    ...position,
    last: marks.value?.find(({ symbol }) => symbol === position.symbol)?.lastSale?.price,
  }));
  return (
    <Table label="Positions" columns={COLUMNS} rows={rows} empty="No positions yet." rowKey={({ symbol }) => symbol} />
  );
}
