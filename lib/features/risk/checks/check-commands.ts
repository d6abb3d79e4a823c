import type { SymbolCommand } from "../../../core/http/dispatch.ts";
import { type Problem, ruleProblem } from "../../../core/http/problem.ts";
import type { Call, MemberCaller } from "../../../core/http/route.ts";
import type { Services } from "../../../core/services.ts";
import type { EngineCommand } from "../../../engine/commands.ts";
import { RULEBOOKS } from "../../../engine/rulebooks/editions.ts";
import { holdsItsId } from "../../orders/views/order.ts";
import { readEnteredOrders } from "../../orders/views/read-orders.ts";
import { hasLevels, NO_PROFILE, PROFILES, type Profile, readMonitoredMembers } from "../profile.ts";
import { admit } from "./admission.ts";
import { markQueued } from "./headroom.ts";
import { type Proposal, proposalsOf } from "./proposals.ts";
import { RoutedVolume } from "./routed-volume.ts";

function isRouted(command: EngineCommand): boolean {
  return command.type === "order" && command.attributes?.route !== undefined;
}

function isResized(command: EngineCommand): boolean {
  return command.type === "replace" && (command.quantity ?? command.openQuantity) !== undefined;
}

/** The refused orders whose ids are taken. The matcher enters none of them, and gives a retry its first answer. */
async function repeatsAmong(
  services: Services,
  mpid: string,
  failing: readonly SymbolCommand[],
): Promise<Set<SymbolCommand>> {
  const repeats = new Set<SymbolCommand>();
  const orders = failing.flatMap((one) => (one.command.type === "order" ? { one, ...one.command } : []));
  for (const symbol of new Set(orders.map(({ one }) => one.symbol))) {
    const own = orders.filter(({ one }) => one.symbol === symbol);
    const entered = await readEnteredOrders(services, symbol, mpid, [
      ...new Set(own.map((each) => each.clientOrderId)),
    ]);
    for (const { one, clientOrderId, at } of own) {
      const order = entered.get(clientOrderId)?.order;
      if (holdsItsId(order, at.day)) repeats.add(one);
    }
  }
  return repeats;
}

function withOwnMaximum(command: EngineCommand, { mostRoutedShares }: Profile): EngineCommand {
  return command.type === "order" && isRouted(command) && mostRoutedShares !== null
    ? { ...command, mostRoutedShares }
    : command;
}

/** Not where the edition has no volume checks, nor for an order that the engine will refuse as too large. */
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
  const hasRouted = RoutedVolume.of(services).hasRouted(mpid);
  const mayRoute = commands.some(({ command }) => isRouted(command) || (hasRouted && isResized(command)));
  if (!isScreened && !mayRoute) return [...commands];

  const profile = isScreened ? await PROFILES.read(services, mpid) : NO_PROFILE;
  const needsPrices = hasLevels(profile) || profile.controls.mostNotional !== null;
  const proposals = (await proposalsOf(services, mpid, commands, needsPrices)).map((proposal, place) =>
    countsAsRouted(proposal, commands[place]?.listing, profile) ? proposal : { ...proposal, routedShares: 0 },
  );
  const { refusals, admissionId } = await admit({ services, mpid, proposals, at }, profile);
  const failing = commands.filter((_, place) => refusals[place] !== undefined);
  const repeats = await repeatsAmong(services, mpid, failing);
  // From then on the Kill Switch can wait for the commands in their queues.
  const onQueued = admissionId === undefined ? undefined : () => markQueued(services, mpid, admissionId);
  return commands.map((one, place) => {
    const cause = refusals[place];
    if (cause !== undefined && !repeats.has(one)) return ruleProblem(cause);
    return { ...one, command: withOwnMaximum(one.command, profile), onQueued };
  });
}
