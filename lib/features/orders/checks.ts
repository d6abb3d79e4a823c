import type { SymbolCommand } from "../../core/http/dispatch.ts";
import { Problem } from "../../core/http/problem.ts";
import type { Call, MemberCaller } from "../../core/http/route.ts";

/** For each command, what to queue or the first refusal, by the checks of every feature that has some. */
export async function checkCommands<Command extends SymbolCommand>(
  call: Call<MemberCaller>,
  commands: readonly Command[],
): Promise<(Command | Problem)[]> {
  let verdicts: (Command | Problem)[] = [...commands];
  for (const feature of call.features) {
    if (feature.checkCommands === undefined) continue;
    const passing = verdicts.filter((verdict): verdict is Command => !(verdict instanceof Problem));
    const checked = await feature.checkCommands(call, passing);
    let next = 0;
    verdicts = verdicts.map((verdict) =>
      verdict instanceof Problem ? verdict : (checked[next++] as Command | Problem),
    );
  }
  return verdicts;
}

/** The command to queue. A refusal is thrown. */
export async function checkOrThrow<Command extends SymbolCommand>(
  call: Call<MemberCaller>,
  command: Command,
): Promise<Command> {
  const [verdict] = await checkCommands(call, [command]);
  if (verdict instanceof Problem) throw verdict;
  return verdict as Command;
}
