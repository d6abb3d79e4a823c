import { fieldProblem, malformedField } from "../../../core/http/problem.ts";
import type { Call } from "../../../core/http/route.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { ClearingArrangements, type ReportScope, symbolsOfAll, tradedSymbols } from "../accounts.ts";
import { BROKER } from "../contract.ts";

/** A member reads its own accounts, and the trades that it cleared. The operator reads all. */
export async function reportScope(
  { services, caller }: Call<Caller>,
  { mpid, symbol }: { readonly mpid?: string; readonly symbol?: string },
): Promise<ReportScope> {
  const arrangements = await ClearingArrangements.read(services);
  const own = caller.mpid === null ? undefined : arrangements.heldBy(caller.mpid);
  const allowed = caller.mpid === null ? undefined : [...(own ?? []), ...arrangements.clearedBy(caller.mpid)];
  if (mpid !== undefined && allowed?.includes(mpid) === false) {
    throw fieldProblem(403, "notYourAccount", { field: "mpid", cause: "must be your own, or one that you clear for" });
  }
  const accounts = mpid === undefined ? allowed : [mpid];
  const symbols =
    symbol === undefined
      ? await (accounts ? symbolsOfAll(services, accounts) : tradedSymbols(services))
      : [(await listingOrNotFound(services, symbol)).symbol];
  const covers = (account: string, clearingFirm: string) =>
    (mpid ?? account) === account && (own === undefined || own.includes(account) || clearingFirm === caller.mpid);
  return { arrangements, symbols, isRegulator: caller.role === "operator", covers };
}

/** A file is the same whoever fetches it, so that the operator can pass it on to the firm. */
export async function fileScope({ services, caller }: Call<Caller>, firm: string | null): Promise<ReportScope> {
  if (firm === null) throw malformedField("firm", "is required with an operator's key");
  if (caller.mpid !== null && firm !== caller.mpid) {
    throw fieldProblem(403, "notYourAccount", { field: "firm", cause: "must be your own MPID" });
  }
  const arrangements = await ClearingArrangements.read(services);
  const terms = {
    arrangements,
    isRegulator: false,
    covers: (_: string, clearingFirm: string) => clearingFirm === firm,
  };
  if (firm === BROKER) return { ...terms, symbols: await tradedSymbols(services) };
  const accounts = arrangements.clearedBy(firm);
  if (accounts.length === 0) {
    const cause = `${firm} has no file, as ${arrangements.clearingFirmOf(firm, await venueNow(services))} clears for it`;
    throw fieldProblem(404, "notClearingFirm", { field: "firm", cause });
  }
  return { ...terms, symbols: await symbolsOfAll(services, accounts) };
}
