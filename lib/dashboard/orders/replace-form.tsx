import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { OrderView, Replacement } from "../../client/index.ts";
import { CheckField, Form, parseShares, TextField } from "../components/fields.tsx";
import { SIDE_TITLES } from "./titles.ts";

interface ReplaceProps {
  readonly order: OrderView;
  onReplace(replacement: Replacement): void;
  onCorrectByCancel(): void;
  onClose(): void;
}

const CLOSING_TYPES = ["MOC", "LOC", "IO"];

export function ReplaceForm({ order, onReplace, onCorrectByCancel, onClose }: ReplaceProps) {
  const { symbol, clientOrderId, side } = order;
  const [quantity, setQuantity] = useState(String(order.quantity));
  const [price, setPrice] = useState(order.price ?? "");
  const [isCorrection, setIsCorrection] = useState(false);
  const container = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    const element = container.current as HTMLDivElement;
    element.querySelector("input")?.select();
    element.onkeydown = ({ key }) => void (key === "Escape" && onClose());
    return () => opener?.focus();
  }, []);

  // Sends the total quantity, not the open quantity, so that a fill in the meantime cannot enlarge the order.
  const replace = () =>
    onReplace({
      symbol,
      clientOrderId,
      quantity: parseShares(quantity),
      price: price || undefined,
      errorCorrection: isCorrection || undefined,
    });
  return (
    <div ref={container} class="replace">
      <Form onSubmit={replace}>
        <p>
          {SIDE_TITLES[side]} <b>{clientOrderId}</b>
        </p>
        <TextField label="Total quantity" format="shares" required value={quantity} onChange={setQuantity} />
        <TextField label="New price" format="price" disabled={order.price === null} value={price} onChange={setPrice} />
        {(CLOSING_TYPES.includes(order.orderType) || order.cross === "close") && (
          <CheckField label="Corrects an error" value={isCorrection} onChange={setIsCorrection} />
        )}
        <button type="submit" class="primary">
          Replace order
        </button>
        {isCorrection && (
          <button type="button" onClick={onCorrectByCancel}>
            Cancel order
          </button>
        )}
        <button type="button" onClick={onClose}>
          Close
        </button>
      </Form>
    </div>
  );
}
