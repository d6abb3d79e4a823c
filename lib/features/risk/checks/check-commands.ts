// The entry point of the pre-trade checks, which the API runs before it queues a member's commands.

import type { SymbolCommand } from "../../../core/http/dispatch.ts";
import { type Problem, ruleProblem } from "../../../core/http/problem.ts";
import type { Call, MemberCaller } from "../../../core/http/route.ts";
import type { EngineCommand } from "../../../engine/commands.ts";
import { RULEBOOKS } from "../../../engine/rulebooks/editions.ts";
import { findRepeatedOrders } from "../../orders/queries/repeated-orders.ts";
import { readMonitoredMembers } from "../monitored-members.ts";
import { hasLevels, NO_PROFILE, PROFILES, type Profile } from "../profile.ts";
import { admitProposals } from "./admission.ts";
import { markQueued } from "./headroom.ts";
import { buildProposals, type Proposal } from "./proposals.ts";
import { RoutedVolumeCounter } from "./routed-volume.ts";

function isRouted(command: EngineCommand): boolean {
  return command.type === "order" && command.attributes?.route !== undefined;
}

function isResized(command: EngineCommand): boolean {
  return command.type === "replace" && (command.quantity ?? command.openQuantity) !== undefined;
}

function withRoutedSharesLimit(command: EngineCommand, { mostRoutedShares }: Profile): EngineCommand {
  return command.type === "order" && isRouted(command) && mostRoutedShares !== null
    ? { ...command, mostRoutedShares }
    : command;
}

/** False if the edition has no volume checks, or if the engine will refuse the order as too large. */
function countsAsRouted({ routedShares }: Proposal, listing: SymbolCommand["listing"], profile: Profile): boolean {
  const { volume } = RULEBOOKS[listing?.rulebook ?? "2020"].routing;
  return volume !== null && routedShares <= (profile.mostRoutedShares ?? volume.ofOrder);
}

/** For each of a member's commands, the command to queue in its place, or the refusal to answer with. */
export async function checkRisk<Command extends SymbolCommand>(
  { services, caller: { mpid } }: Call<MemberCaller>,
  commands: readonly Command[],
): Promise<(Command | Problem)[]> {
  const at = commands.find(({ command }) => command.type !== "cancel")?.command.at;
  if (at === undefined) return [...commands];
  const isScreened = (await readMonitoredMembers(services)).screened.includes(mpid);
  const hasRouted = RoutedVolumeCounter.of(services).hasRouted(mpid);
  const mayRoute = commands.some(({ command }) => isRouted(command) || (hasRouted && isResized(command)));
  if (!isScreened && !mayRoute) return [...commands];

  const profile = isScreened ? await PROFILES.read(services, mpid) : NO_PROFILE;
  const needsPrices = hasLevels(profile) || profile.controls.mostNotional !== null;
  const proposals = (await buildProposals(services, mpid, commands, needsPrices)).map((proposal, index) =>
    countsAsRouted(proposal, commands[index]?.listing, profile) ? proposal : { ...proposal, routedShares: 0 },
  );
  const { refusals, admissionId } = await admitProposals({ services, mpid, proposals, at }, profile);
  const refused = commands.filter((_, index) => refusals[index] !== undefined);
  const retries = await findRepeatedOrders(services, mpid, refused);
  // Once the commands are queued, a measurement of exposure can wait for them by draining their queues.
  const onQueued = admissionId === undefined ? undefined : () => markQueued(services, mpid, admissionId);
  return commands.map((item, index) => {
    const cause = refusals[index];
    if (cause !== undefined && !retries.has(item)) return ruleProblem(cause);
    return { ...item, command: withRoutedSharesLimit(item.command, profile), onQueued };
  });
}
