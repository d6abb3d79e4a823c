import type { SymbolCommand } from "../../../core/http/dispatch.ts";
import { Problem } from "../../../core/http/problem.ts";
import type { Call, MemberCaller } from "../../../core/http/route.ts";

/** Runs every feature's checks. Returns, for each command, the command to queue or the first problem. */
export async function checkCommands<Command extends SymbolCommand>(
  call: Call<MemberCaller>,
  commands: readonly Command[],
): Promise<(Command | Problem)[]> {
  let results: (Command | Problem)[] = [...commands];
  for (const feature of call.features) {
    if (feature.checkCommands === undefined) continue;
    const passing = results.filter((result): result is Command => !(result instanceof Problem));
    const checked = await feature.checkCommands(call, passing);
    let next = 0;
    results = results.map((result) => (result instanceof Problem ? result : (checked[next++] as Command | Problem)));
  }
  return results;
}

/** Returns the command to queue, or throws the first problem. */
export async function checkOrThrow<Command extends SymbolCommand>(
  call: Call<MemberCaller>,
  command: Command,
): Promise<Command> {
  const [result] = await checkCommands(call, [command]);
  if (result instanceof Problem) throw result;
  return result as Command;
}
