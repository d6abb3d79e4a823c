import { useState } from "preact/hooks";
import type { OrderView } from "../../client/index.ts";
import { useAction } from "../action.ts";
import { Panel } from "../components/panel.tsx";
import { Empty, ErrorMessage, Loading } from "../components/placeholders.tsx";
import { ToggleGroup } from "../components/toggle-group.tsx";
import { type MemberLogin, useSession } from "../session.ts";
import { useAccount } from "./account.ts";
import { Fills } from "./fills.tsx";
import { isOpen, Orders, orderRows } from "./orders.tsx";
import { NetShares, Positions } from "./positions.tsx";
import { ReplaceForm } from "./replace-form.tsx";
import "./orders.css";

const VIEWS = [
  ["orders", "Orders"],
  ["open", "Open"],
  ["fills", "Fills"],
  ["positions", "Positions"],
] as const;
type View = (typeof VIEWS)[number][0];

export function Blotter({ symbol }: { readonly symbol: string }) {
  const { member } = useSession();
  if (member !== null) return <MemberBlotter key={`${member.mpid} ${symbol}`} member={member} symbol={symbol} />;
  return (
    <Panel title="Blotter" class="blotter">
      <Empty>Sign in with a member's key to see its orders, fills and positions.</Empty>
    </Panel>
  );
}

function MemberBlotter({ member, symbol }: { readonly member: MemberLogin; readonly symbol: string }) {
  const { client } = member;
  const { account, reports, error } = useAccount(member, symbol);
  const [view, setView] = useState<View>("orders");
  const [replacing, setReplacing] = useState<OrderView | null>(null);
  const action = useAction();
  const submit = (request: () => Promise<unknown>) => action.run(() => request().then(() => setReplacing(null)));
  const cancel = ({ clientOrderId }: OrderView, errorCorrection?: true) =>
    submit(() => client.cancel({ symbol, clientOrderId, errorCorrection }));

  const rows = account ? orderRows(account, reports) : [];
  const actions = account && (
    <>
      <span class="position">
        <span class="muted">Position</span>{" "}
        <NetShares shares={account.positions.find((each) => each.symbol === symbol)?.shares ?? 0} />
      </span>
      <ToggleGroup label="View" options={VIEWS} value={view} onChange={setView} />
      <button
        type="button"
        class="small"
        disabled={account.open.length === 0}
        onClick={() => submit(() => client.cancelAll(symbol))}
      >
        Cancel all in {symbol}
      </button>
    </>
  );
  return (
    <Panel title="Blotter" class="blotter" actions={actions}>
      <ErrorMessage error={action.error ?? error} />
      {account === undefined && error === undefined && <Loading />}
      {replacing && (
        <ReplaceForm
          key={replacing.clientOrderId}
          order={replacing}
          onReplace={(replacement) => submit(() => client.replace(replacement))}
          onCorrectByCancel={() => cancel(replacing, true)}
          onClose={() => setReplacing(null)}
        />
      )}
      {account && (view === "orders" || view === "open") && (
        <Orders
          rows={view === "open" ? rows.filter(isOpen) : rows}
          empty={
            view === "open"
              ? `No open orders in ${symbol}.`
              : `No orders in ${symbol} yet. Click a price in the depth, or use the ticket.`
          }
          onReplace={setReplacing}
          onCancel={cancel}
        />
      )}
      {account && view === "fills" && <Fills account={account} reports={reports} />}
      {account && view === "positions" && <Positions positions={account.positions} />}
    </Panel>
  );
}
