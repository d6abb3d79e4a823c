import type { SymbolCommand } from "../../../core/http/dispatch.ts";
import { Problem, ruleProblem } from "../../../core/http/problem.ts";
import type { Call } from "../../../core/http/route.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import type { Services } from "../../../core/services.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { because } from "../../../engine/cause.ts";
import { parseOptionalDay } from "../../../protocol/eastern.ts";
import { firmOrNotFound } from "../admission.ts";
import { tradingBlockOf } from "../firm.ts";
import type { Member } from "../members.ts";
import { readMarketMakers } from "../queries/read-market-makers.ts";
import * as actions from "../registration/actions.ts";
import { runAndWait, standingCommands, toSymbolCommand } from "../registration/announcements.ts";
import { allRegistrations, changeRegistration, symbolContextOf } from "../registration/records.ts";
import type { Registration, SymbolContext } from "../registration/registration.ts";
import type { RegistrationRequest } from "../schemas.ts";
import { type RegistrationView, registrationView } from "../views.ts";

/** These change no standing, so nothing is announced. */
const UNANNOUNCED_ACTIONS: readonly RegistrationRequest["action"][] = [
  "requestWithdrawal",
  "denyWithdrawal",
  "reportAccident",
];

async function actionOf(services: Services, mpid: string, context: SymbolContext, request: RegistrationRequest) {
  switch (request.action) {
    case "requestWithdrawal":
      return actions.requestWithdrawal(request.grounds, parseOptionalDay(request.through));
    case "excuse":
      return actions.excuse(request.grounds, parseOptionalDay(request.through));
    case "mark": {
      const bidders = (await readMarketMakers(services, context)).filter(({ bid }) => bid !== null);
      return actions.mark(request.mode, new Set(bidders.map((maker) => maker.mpid)));
    }
    case "reinstate":
      return actions.reinstate((await allRegistrations(services, context.now, mpid)).map((held) => held.registration));
    case "register":
      return actions.register;
    case "resume":
      return actions.resume;
    case "denyWithdrawal":
      return actions.denyWithdrawal;
    case "reportAccident":
      return actions.reportAccident;
    case "suspend":
      return actions.suspend;
    case "terminate":
      return actions.terminate;
  }
}

function requireMarketMaker(primary: Member, mpid: string, { action }: RegistrationRequest, isOwn: boolean): void {
  if (primary.mpid !== mpid) {
    throw ruleProblem(
      because("supplementalMpid", "4613(a)(2)(J)", `the firm registers under its Primary MPID, ${primary.mpid}`),
    );
  }
  if (primary.role !== "marketMaker") {
    const { reason, rule, message } = because(
      "roleNotAllowed",
      "4612(a)",
      `${mpid} was not admitted as a market maker`,
    );
    throw new Problem(isOwn ? 403 : 422, reason, message, { rule, message });
  }
  const block = tradingBlockOf(primary);
  if (block && (action === "register" || action === "resume")) throw ruleProblem(block);
}

/** Rule 4614(a): withdraws a quote that has an offer, because a stabilizing quote may have only a bid. */
async function withdrawOfferCommands(
  services: Services,
  mpid: string,
  context: SymbolContext,
): Promise<SymbolCommand[]> {
  const own = (await readMarketMakers(services, context)).find((maker) => maker.mpid === mpid);
  return own?.ask ? [await toSymbolCommand(services, context.symbol, { type: "quote", at: context.now, mpid })] : [];
}

/** Changes a registration, and answers once the symbol's book shows it. */
export async function actOnRegistration(
  call: Call<Caller>,
  mpid: string,
  symbol: string,
  request: RegistrationRequest,
): Promise<RegistrationView> {
  const { services, caller } = call;
  const firm = await firmOrNotFound(services, mpid);
  requireMarketMaker(firm[0], mpid, request, caller.mpid !== null);
  await listingOrNotFound(services, symbol);
  const context = await symbolContextOf(services, symbol, await venueNow(services));
  const change = { by: caller.keyId, action: "registrationChanged", detail: { mpid, symbol, ...request } };
  const action = await actionOf(services, mpid, context, request);
  const result = await changeRegistration(services, mpid, context, action, change);
  if (actions.isRefusal(result)) throw ruleProblem(result);
  const registration = result as Registration;
  if (!UNANNOUNCED_ACTIONS.includes(request.action)) {
    const withdrawals = registration.mode === "stabilizing" ? await withdrawOfferCommands(services, mpid, context) : [];
    await runAndWait(call, [
      ...withdrawals,
      ...(await standingCommands(services, firm, { symbol, registration }, context.now)),
    ]);
  }
  return registrationView(symbol, firm[0], registration);
}
