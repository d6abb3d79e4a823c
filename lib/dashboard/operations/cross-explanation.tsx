import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { DescriptionList } from "../components/description-list.tsx";
import { Empty } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { ToggleGroup } from "../components/toggle-group.tsx";
import { formatPrice, formatShares, humanize, NO_VALUE } from "../format.ts";
import { type Explanation, type Level, SupplyDemandChart } from "./supply-demand-chart.tsx";

const NEAR_LEVELS = 12;
const SPANS = [
  [true, "Near the cross"],
  [false, "All prices"],
] as const;

function Imbalance({ shares }: { readonly shares: number }) {
  if (shares === 0) return <>0</>;
  const side = shares > 0 ? "buy" : "sell";
  return <span class={side}>{`${formatShares(Math.abs(shares))} ${side}`}</span>;
}

const COLUMNS: readonly Column<Level>[] = [
  { title: "Price", class: "numeric", cell: ({ price }) => formatPrice(price) },
  { title: "Demand", class: "numeric", cell: ({ demand }) => formatShares(demand) },
  { title: "Supply", class: "numeric", cell: ({ supply }) => formatShares(supply) },
  { title: "Executed", class: "numeric", cell: ({ executed }) => formatShares(executed) },
  { title: "Imbalance", class: "numeric", cell: ({ imbalance }) => <Imbalance shares={imbalance} /> },
];

function levelsNearCross(levels: readonly Level[]): readonly Level[] {
  const firstBuyImbalance = levels.findIndex(({ imbalance }) => imbalance >= 0);
  const middle = firstBuyImbalance === -1 ? levels.length : firstBuyImbalance;
  return levels.slice(Math.max(0, middle - NEAR_LEVELS), middle + NEAR_LEVELS);
}

function PriceSteps({ explanation: { steps, target } }: { readonly explanation: Explanation }) {
  return (
    <ol class="cross-steps" aria-label="Prices that each step kept">
      {steps.map(({ name, kept }) => (
        <li key={name}>
          <span>
            {name === "nearestToTarget" && target !== null ? `Nearest to ${formatPrice(target)}` : humanize(name)}
          </span>
          <b>{kept.map(({ low, high }) => (low === high ? low : `${low} to ${high}`)).join(", ") || NO_VALUE}</b>
        </li>
      ))}
    </ol>
  );
}

export function CrossExplanation({ explanation }: { readonly explanation: Explanation }) {
  const { levels, price } = explanation;
  const [isNear, setIsNear] = useState(true);
  const shown = useMemo(() => (isNear ? levelsNearCross(levels) : levels), [levels, isNear]);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const row = scroller.current?.querySelector<HTMLElement>(".cross-level");
    if (scroller.current && row) scroller.current.scrollTop = row.offsetTop - scroller.current.clientHeight / 2;
  }, [shown]);
  if (levels.length === 0) return <Empty>No priced orders take part in this cross.</Empty>;
  const cross = levels.find((level) => level.price === price);
  const details = {
    Price: <b class="cross-price">{price === null ? "No shares meet" : formatPrice(price)}</b>,
    Executed: formatShares(cross?.executed),
    Imbalance: cross ? <Imbalance shares={cross.imbalance} /> : NO_VALUE,
  };
  return (
    <div class="explanation">
      <div class="explanation-head padded">
        <DescriptionList items={details} />
        <span class="swatch buy">Demand</span>
        <span class="swatch sell">Supply</span>
        <ToggleGroup label="Prices" options={SPANS} value={isNear} onChange={setIsNear} />
      </div>
      <div class="explanation-curves">
        <SupplyDemandChart levels={shown} cross={cross} />
      </div>
      <PriceSteps explanation={explanation} />
      <div ref={scroller} class="explanation-levels">
        <Table
          label="Supply and demand"
          columns={COLUMNS}
          rows={shown}
          empty=""
          rowKey={(level) => level.price}
          rowClass={(level) => (level === cross ? "cross-level" : "")}
        />
      </div>
    </div>
  );
}
