import { useEffect, useState } from "preact/hooks";
import type { TrailedOrder, VenueClient } from "../../client/index.ts";
import { type TrailRow, trailRow } from "../../features/surveillance/audit-trail/trail-rows.ts";
import { Form, TextField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { useQuery } from "../query.ts";
import { TrailTable } from "./trail-table.tsx";

const MAX_ROWS_SHOWN = 2_000;
const BLANK_FORM = { symbol: "", mpid: "", clientOrderId: "", date: "" };

interface TrailProps {
  readonly client: VenueClient;
  readonly asksMpid: boolean;
  readonly order: TrailedOrder | null;
  onOrder(order: TrailedOrder): void;
}

async function loadRows(client: VenueClient, order: TrailedOrder): Promise<TrailRow[]> {
  const rows: TrailRow[] = [];
  for await (const line of client.surveillance.trail(order)) if (rows.push(trailRow(line)) > MAX_ROWS_SHOWN) break;
  return rows;
}

function LookupForm({ asksMpid, order, onOrder }: Omit<TrailProps, "client">) {
  const [values, setValues] = useState(BLANK_FORM);
  useEffect(() => {
    if (order) setValues({ ...order, mpid: order.mpid ?? "", date: order.date ?? "" });
  }, [order]);
  const field = (name: keyof typeof BLANK_FORM) => ({
    value: values[name],
    onChange: (text: string) => setValues((before) => ({ ...before, [name]: text })),
  });
  const submit = () =>
    onOrder({
      symbol: values.symbol.trim().toUpperCase(),
      mpid: asksMpid ? values.mpid.trim().toUpperCase() : undefined,
      clientOrderId: values.clientOrderId,
      date: values.date.trim() || undefined,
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

export function AuditTrail({ client, ...form }: TrailProps) {
  const { order } = form;
  const { value, error } = useQuery(async () => order && loadRows(client, order), [client, order]);
  const isTruncated = value && value.length > MAX_ROWS_SHOWN;
  const actions = isTruncated && (
    <span class="muted">The first {MAX_ROWS_SHOWN} lines. crossbook trail prints them all.</span>
  );
  return (
    <Panel title="Audit trail" actions={actions}>
      <LookupForm {...form} />
      {order === null && <Empty>Name an order to see the commands and events that touched it.</Empty>}
      {order && !value && <LoadingOrError error={error} />}
      {value && <TrailTable label="Audit trail" lines={value.slice(0, MAX_ROWS_SHOWN)} />}
    </Panel>
  );
}
