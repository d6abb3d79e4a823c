import { useEffect, useState } from "preact/hooks";
import type { TrailedOrder, VenueClient } from "../../client/index.ts";
import { type TrailRow, trailRow } from "../../features/surveillance/trail-rows.ts";
import { useAnswer } from "../answer.ts";
import { Panel } from "../components/panel.tsx";
import { Empty, Pending } from "../components/states.tsx";
import { Form, TextField } from "../desk/fields.tsx";
import { Lines } from "./lines.tsx";

const MOST_SHOWN = 2_000;
const BLANK = { symbol: "", mpid: "", clientOrderId: "", date: "" };

interface TrailProps {
  readonly client: VenueClient;
  readonly asksMpid: boolean;
  readonly order: TrailedOrder | null;
  onOrder(order: TrailedOrder): void;
}

async function rowsOf(client: VenueClient, order: TrailedOrder): Promise<TrailRow[]> {
  const rows: TrailRow[] = [];
  for await (const line of client.surveillance.trail(order)) if (rows.push(trailRow(line)) > MOST_SHOWN) break;
  return rows;
}

function OrderForm({ asksMpid, order, onOrder }: Omit<TrailProps, "client">) {
  const [typed, setTyped] = useState(BLANK);
  useEffect(() => {
    if (order) setTyped({ ...order, mpid: order.mpid ?? "", date: order.date ?? "" });
  }, [order]);
  const field = (name: keyof typeof BLANK) => ({
    value: typed[name],
    onChange: (text: string) => setTyped((before) => ({ ...before, [name]: text })),
  });
  const submit = () =>
    onOrder({
      symbol: typed.symbol.trim().toUpperCase(),
      mpid: asksMpid ? typed.mpid.trim().toUpperCase() : undefined,
      clientOrderId: typed.clientOrderId,
      date: typed.date.trim() || undefined,
    });
  return (
    <Form class="surveillance-lookup" onSubmit={submit}>
      <TextField label="Symbol" required {...field("symbol")} />
      {asksMpid && <TextField label="MPID" required {...field("mpid")} />}
      <TextField label="Client order id" required {...field("clientOrderId")} />
      <TextField label="Day of entry" placeholder="Latest" {...field("date")} />
      <button type="submit" class="primary">
        Look up
      </button>
    </Form>
  );
}

export function Trail({ client, ...form }: TrailProps) {
  const { order } = form;
  const { value, error } = useAnswer(async () => order && rowsOf(client, order), [client, order]);
  const isCut = value && value.length > MOST_SHOWN;
  const actions = isCut && <span class="muted">The first {MOST_SHOWN} lines. crossbook trail prints them all.</span>;
  return (
    <Panel title="Audit trail" actions={actions}>
      <OrderForm {...form} />
      {order === null && <Empty>Name an order to see the commands and events that touched it.</Empty>}
      {order && !value && <Pending error={error} />}
      {value && <Lines label="Audit trail" lines={value.slice(0, MOST_SHOWN)} />}
    </Panel>
  );
}
