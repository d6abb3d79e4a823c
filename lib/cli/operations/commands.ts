import type { Command } from "commander";
import type { NewMember } from "../../client/index.ts";
import { parseCommand } from "../../protocol/validation.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { parseFields } from "../remote/fields.ts";
import { eventLines, print, printJson, tableLines } from "../remote/printing.ts";

export function addOperations(program: Command): void {
  const admin = program.command("admin").description("operate a venue, with an operator's key");

  remoteCommand(
    admin,
    "do <type> [words...]",
    "run any command: its symbol, and then field=value, as in: halt AAPL reason=news",
  ).action(async (type: string, words: string[], options: RemoteOptions) => {
    const assignments = words.map((word, index) => (index === 0 && !/^[a-z].*=/.test(word) ? `symbol=${word}` : word));
    const events = await clientOf(options).runCommands([parseCommand({ type, ...parseFields(type, assignments) })]);
    if (options.json) for (const event of events) printJson(event);
    else print(eventLines(events));
  });

  remoteCommand(admin, "clock", "show the clock, move it forward or set its speed")
    .option("--to <time>", 'such as 15:50 or "2026-03-03 09:25"')
    .option("--speed <speed>", "the venue's seconds in a real one; 0 stops it", Number.parseFloat)
    .action(async (options: RemoteOptions & { to?: string; speed?: number }) => {
      const { to, speed } = options;
      const client = clientOf(options);
      const clock = await (to === undefined && speed === undefined ? client.clock() : client.setClock({ to, speed }));
      if (options.json) printJson(clock);
      else
        print([
          `${clock.now.slice(0, 19).replace("T", " ")} in New York, ${clock.kind === "scaled" ? `at ${clock.speed}x` : clock.kind}`,
        ]);
    });

  remoteCommand(admin, "members", "list the members").action(async (options: RemoteOptions) => {
    const members = await clientOf(options).members();
    if (options.json) printJson({ members });
    else print(tableLines(members, ["mpid", "role", "firm", "clearingFirm"]));
  });

  remoteCommand(
    admin,
    "add-member <mpid> <role>",
    "admit an orderEntry firm, a marketMaker or an ecn, and print its key",
  )
    .option("--firm <mpid>", "make it a further MPID of this firm")
    .option("--clearing-firm <mpid>", "the member that clears for it")
    .action(async (mpid: string, role: NewMember["role"], options: RemoteOptions & Partial<NewMember>) => {
      const { firm, clearingFirm } = options;
      const newKey = await clientOf(options).addMember({ mpid, role, firm, clearingFirm });
      if (options.json) printJson(newKey);
      else print([newKey.key]);
    });

  remoteCommand(admin, "revoke <keyId>", "revoke a key").action((keyId: string, options: RemoteOptions) =>
    clientOf(options).revokeKey(keyId),
  );
}
