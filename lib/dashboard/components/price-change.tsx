import { changeClass, formatPrice, formatSigned, NO_VALUE } from "../format.ts";

interface PriceChangeProps {
  readonly price: string | null | undefined;
  readonly from: string | null | undefined;
}

export function PriceChange({ price, from }: PriceChangeProps) {
  if (!price || !from) return <span class="muted">{NO_VALUE}</span>;
  const change = Number(price) - Number(from);
  const percent = formatSigned((100 * change) / Number(from), (value) => `${value.toFixed(2)}%`);
  return <span class={changeClass(change)}>{`${formatSigned(change, formatPrice)} (${percent})`}</span>;
}
