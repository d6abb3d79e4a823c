import { useState } from "preact/hooks";
import type { ComplaintView } from "../../client/index.ts";
import { useAction } from "../action.ts";
import { TextField } from "../components/fields.tsx";
import { ErrorMessage } from "../components/placeholders.tsx";
import type { Login } from "../session.ts";
import { type ComplaintActionProps, parseTradeIds } from "./filing-form.tsx";

type ComplaintAction = readonly [title: string, isOffered: boolean, take: () => Promise<ComplaintView>];

interface ActionInput {
  readonly text?: string;
  readonly tradeIds?: number[];
  readonly referencePrice?: string;
}

function operatorActions(
  { client }: Login,
  { complaintId: id, status, ground }: ComplaintView,
  input: ActionInput,
): ComplaintAction[] {
  const { complaints } = client;
  const { text, tradeIds } = input;
  const [isPending, isAppealed] = [status === "pending", status === "appealed"];
  return [
    ["Break", isPending, () => complaints.rule(id, { ruling: "break", ...input })],
    ["Let stand", isPending, () => complaints.rule(id, { ruling: "stand", text })],
    ["Decline", isPending && ground === "outlier", () => complaints.rule(id, { ruling: "decline", text })],
    ["Affirm", isAppealed, () => complaints.decide(id, { decision: "affirm", text })],
    [
      tradeIds ? "Modify" : "Reverse",
      isAppealed,
      () => complaints.decide(id, { decision: tradeIds ? "modify" : "reverse", ...input }),
    ],
    ["Remand", isAppealed, () => complaints.decide(id, { decision: "remand", text })],
  ];
}

function memberActions({ client, mpid }: Login, complaint: ComplaintView, { text }: ActionInput): ComplaintAction[] {
  const { complaints } = client;
  const { complaintId: id, status, filedBy, mayAppeal, accepted, withdrawalAsked, appeals } = complaint;
  const isOwn = status === "pending" ? filedBy === mpid : appeals.some(({ by, outcome }) => by === mpid && !outcome);
  const mayAgree = status === "pending" && !isOwn && !accepted && filedBy !== "operator";
  return [
    ["Agree to break", mayAgree, () => complaints.accept(id)],
    ["Accept the ruling", mayAppeal, () => complaints.accept(id)],
    ["Appeal ($500 if it fails)", mayAppeal, () => complaints.appeal(id, text)],
    [isOwn ? "Withdraw" : "Agree to withdrawal", isOwn !== withdrawalAsked, () => complaints.withdraw(id)],
  ];
}

/** The buttons for what the signed-in member or operator can do with an open complaint. */
export function ComplaintActions({
  login,
  complaint,
  onChanged,
}: ComplaintActionProps & { readonly complaint: ComplaintView }) {
  const [text, setText] = useState("");
  const [trades, setTrades] = useState("");
  const [reference, setReference] = useState("");
  const { error, isBusy, run } = useAction();
  const input = { text: text || undefined, tradeIds: parseTradeIds(trades), referencePrice: reference || undefined };
  const actions: ComplaintAction[] = [
    ...(login.mpid === null ? operatorActions : memberActions)(login, complaint, input),
    ["Add statement", text !== "", () => login.client.complaints.addStatement(complaint.complaintId, text)],
  ];
  return (
    <>
      <div class="complaints-actions complaints-padded">
        <TextField label="Statement" maxLength={1000} value={text} onChange={setText} />
        {login.mpid === null && complaint.status !== "ruled" && (
          <>
            <TextField label="Only trades" placeholder="All" value={trades} onChange={setTrades} />
            <TextField label="Other reference" format="price" value={reference} onChange={setReference} />
          </>
        )}
        {actions
          .filter(([, isOffered]) => isOffered)
          .map(([title, , send]) => (
            <button
              key={title}
              type="button"
              disabled={isBusy}
              onClick={() =>
                run(() =>
                  send()
                    .then(onChanged)
                    .then(() => setText("")),
                )
              }
            >
              {title}
            </button>
          ))}
      </div>
      <ErrorMessage error={error} />
    </>
  );
}
