import { type ProblemDocument, type VenueClient, VenueRefusal } from "../../client/index.ts";
import type { Cause } from "./events.ts";
import { causeOfProblem, EXPIRED } from "./refusals.ts";
import type { Batch, BatchItem } from "./state.ts";

/** The venue remembers an Idempotency-Key for 24 hours. After that a batch would run a second time. */
const MAX_RESEND_AGE_MILLIS = 23 * 60 * 60 * 1000;

export type BatchResult =
  /** By request number. A report overrides these, as an earlier attempt may have succeeded. */
  | { readonly refusals: ReadonlyMap<number, Cause> }
  /** Nothing ran, because some items were invalid. Those are refused here, and the others can be sent again. */
  | { readonly amended: readonly BatchItem[] };

/** Throws if the batch must be sent again. */
export async function sendBatch(client: VenueClient, { key, sentAtMillis, items }: Batch): Promise<BatchResult> {
  const sent = items.filter(({ command }) => command !== undefined);
  const refuseAll = (cause: Cause) => ({ refusals: new Map(sent.map(({ request }) => [request, cause])) });
  if (sent.length === 0 || Date.now() - sentAtMillis > MAX_RESEND_AGE_MILLIS) return refuseAll(EXPIRED);
  try {
    const commands = sent.flatMap(({ command }) => command ?? []);
    const results = await client.batch(commands, { idempotencyKey: key });
    const refusals = new Map<number, Cause>();
    for (const [index, { request }] of sent.entries()) {
      const result = results[index];
      if (result !== undefined && "problem" in result) refusals.set(request, causeOfProblem(result.problem));
    }
    return { refusals };
  } catch (error) {
    if (!(error instanceof VenueRefusal) || !isFinal(error.problem)) throw error;
    const invalid = invalidItems(sent, error.problem);
    if (invalid.size === 0) return refuseAll(causeOfProblem(error.problem));
    const amend = (item: BatchItem) =>
      invalid.has(item) ? { request: item.request, refusal: invalid.get(item) } : item;
    return { amended: items.map(amend) };
  }
}

/** A revoked key or a proxy's answer says nothing of what became of an earlier attempt. */
function isFinal({ status, reason }: ProblemDocument): boolean {
  return status < 500 && status !== 401 && status !== 429 && reason !== "unexpectedAnswer";
}

function invalidItems(sent: readonly BatchItem[], { reason, errors = [] }: ProblemDocument): Map<BatchItem, Cause> {
  const invalid = new Map<BatchItem, Cause>();
  for (const { field, cause } of errors) {
    const [, index, name] = /^commands\[(\d+)\]\.?(.*)$/s.exec(field) ?? [];
    const named = sent[Number(index)];
    if (named === undefined || invalid.has(named)) continue;
    const alike =
      reason === "unknownSymbol" ? sent.filter((item) => item.command?.symbol === named.command?.symbol) : [named];
    for (const item of alike) invalid.set(item, { reason, rule: null, message: `${name || "the request"} ${cause}` });
  }
  return invalid;
}
