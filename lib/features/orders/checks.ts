import type { Addressed } from "../../core/http/dispatch.ts";
import { Problem } from "../../core/http/problem.ts";
import type { Call, MemberCaller } from "../../core/http/route.ts";
import { standingRefusals } from "../members/eligibility.ts";
import { screen } from "../risk/checks/check-commands.ts";

/** For each command, what to queue or the refusal: first by the member's standing, and then by its risk controls. */
export async function screened<Command extends Addressed>(
  { services, caller }: Call<MemberCaller>,
  commands: readonly Command[],
): Promise<(Command | Problem)[]> {
  const refusals = await standingRefusals(services, caller, commands);
  const eligible = commands.filter((_, place) => refusals[place] === undefined);
  const verdicts = await screen(services, caller.mpid, eligible);
  let next = 0;
  return commands.map((_, place) => refusals[place] ?? (verdicts[next++] as Command | Problem));
}

/** The command to queue. A refusal is thrown. */
export async function passed<Command extends Addressed>(call: Call<MemberCaller>, command: Command): Promise<Command> {
  const [verdict] = await screened(call, [command]);
  if (verdict instanceof Problem) throw verdict;
  return verdict as Command;
}
