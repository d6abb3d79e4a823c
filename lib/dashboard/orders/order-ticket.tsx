import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type OrderTypeTerms, type Outcome, VenueRefusal } from "../../client/index.ts";
import { SIDES, type Side } from "../../engine/commands.ts";
import { useAction } from "../action.ts";
import { Form } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { ToggleGroup } from "../components/toggle-group.tsx";
import { useQuery } from "../query.ts";
import { type MemberLogin, useSession } from "../session.ts";
import { BLANK_FORM, newClientOrderId, type OrderForm, orderOf } from "./order-form.ts";
import { OrderResult } from "./order-result.tsx";
import { AttributeFields, OrderFields } from "./ticket-fields.tsx";
import { SIDE_TITLES, sideClass } from "./titles.ts";
import "./orders.css";

/** The side and price that a click on the ladder puts in the ticket. */
export interface PricePick {
  readonly side: Side;
  readonly price: string;
}

interface TicketProps {
  readonly symbol: string;
  readonly pick: PricePick | null;
}

const SIDE_OPTIONS = SIDES.map((side) => [side, SIDE_TITLES[side]] as const);
const ORDER_TYPES_REFRESH_MILLIS = 2_000;

export function OrderTicket({ symbol, pick }: TicketProps) {
  const { member } = useSession();
  return (
    <Panel title="Order ticket" class="ticket" actions={member && <span class="muted">{member.mpid}</span>}>
      {member === null ? (
        <Empty>Sign in with a member's key to trade.</Empty>
      ) : (
        <MemberTicket key={`${member.mpid} ${symbol}`} member={member} symbol={symbol} pick={pick} />
      )}
    </Panel>
  );
}

/** An order that got no response keeps its id, so sending it again cannot enter it twice. */
function useOrderEntry(member: MemberLogin, symbol: string) {
  const [outcome, setOutcome] = useState<Outcome | null>(null);
  const generatedId = useRef(newClientOrderId());
  const { isBusy, error, run } = useAction();
  const enter = (form: OrderForm, type: OrderTypeTerms, onEntered: () => void) =>
    run(async () => {
      setOutcome(null);
      try {
        setOutcome(await member.client.enter(orderOf(symbol, form, type, generatedId.current)));
      } catch (refusal) {
        if (refusal instanceof VenueRefusal && refusal.problem.status < 500) generatedId.current = newClientOrderId();
        throw refusal;
      }
      generatedId.current = newClientOrderId();
      onEntered();
    });
  return { outcome, isBusy, error, enter };
}

function MemberTicket({ member, symbol, pick }: TicketProps & { readonly member: MemberLogin }) {
  const available = useQuery(() => member.client.orderTypes(symbol), [member, symbol], ORDER_TYPES_REFRESH_MILLIS);
  const [form, setForm] = useState(BLANK_FORM);
  const change = (part: Partial<OrderForm>) => setForm((before) => ({ ...before, ...part }));
  const { outcome, isBusy, error, enter } = useOrderEntry(member, symbol);
  useLayoutEffect(() => {
    if (pick !== null) change({ side: pick.side, price: pick.price });
  }, [pick]);

  const types = available.value?.orderTypes ?? [];
  const type = types.find(({ name }) => name === form.orderType) ?? types[0];
  if (type === undefined) return <LoadingOrError error={available.error} />;
  const limit = type.price !== "none" && form.price ? ` at ${form.price}` : "";
  return (
    <Form
      class={`padded ticket-${sideClass(form.side)}`}
      onSubmit={() => enter(form, type, () => change({ clientOrderId: "" }))}
    >
      <div class="full-width">
        <ToggleGroup label="Side" options={SIDE_OPTIONS} value={form.side} onChange={(side) => change({ side })} />
      </div>
      <OrderFields form={form} type={type} types={types} change={change} />
      <AttributeFields form={form} type={type} change={change} />
      <div class="full-width ticket-foot">
        {type.refusal !== null && <p class="order-result adjusted">Not now: {type.refusal}</p>}
        <button type="submit" class="primary" aria-busy={isBusy} disabled={type.refusal !== null}>
          {SIDE_TITLES[form.side]} {form.quantity} {symbol}
          {limit}
        </button>
        <OrderResult outcome={outcome} error={error} />
      </div>
    </Form>
  );
}
