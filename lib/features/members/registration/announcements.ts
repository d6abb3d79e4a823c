import { awaitAnswers, dispatch, type SymbolCommand } from "../../../core/http/dispatch.ts";
import { matcherLate } from "../../../core/http/problem.ts";
import type { Call } from "../../../core/http/route.ts";
import type { Services } from "../../../core/services.ts";
import { findListing, toListing } from "../../../core/venue/listings.ts";
import type { EngineCommand } from "../../../engine/commands.ts";
import type { Instant } from "../../../engine/time.ts";
import type { Firm } from "../firm.ts";
import type { RegistrationEntry } from "./records.ts";
import { standingOf } from "./registration.ts";

export async function toSymbolCommand(
  services: Services,
  symbol: string,
  command: EngineCommand,
): Promise<SymbolCommand> {
  return { symbol, command, listing: toListing((await findListing(services, symbol)) ?? { symbol }) };
}

/**
 * The commands that publish a firm's standing, and withdraw the quotes that it forbids under any of the firm's MPIDs.
 */
export async function standingCommands(
  services: Services,
  firm: Firm,
  { symbol, registration }: Omit<RegistrationEntry, "mpid">,
  at: Instant,
): Promise<SymbolCommand[]> {
  const standing = standingOf(firm[0], registration);
  const commands = firm.flatMap(({ mpid, role, firm: primary }): EngineCommand[] => {
    if (role !== "marketMaker") return [];
    // Rule 4613(a)(2)(K): a Supplemental MPID is never marked.
    const mode = primary === undefined && standing === "active" ? registration.mode : "normal";
    return [{ type: "marketMaker", at, mpid, standing, mode }];
  });
  return Promise.all(commands.map((command) => toSymbolCommand(services, symbol, command)));
}

/** The commands are idempotent, so a retry simply sends them again. */
export async function runAndWait(call: Call, commands: readonly SymbolCommand[]): Promise<void> {
  if ((await awaitAnswers(call, await dispatch(call.services, commands))) === undefined) throw matcherLate();
}
