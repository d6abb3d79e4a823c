import { type Command, Option } from "commander";
import { parsePath } from "../options/parsers.ts";

const loadActions = () => import("./store-actions.ts");

/** A subcommand that works on a venue's tables, and not through its API. */
function storeCommand(program: Command, usage: string, description: string): Command {
  const outputs = new Option("--outputs <file>", "a deployed venue, by the file of cdk deploy --outputs-file");
  return program
    .command(usage)
    .description(description)
    .option("--data <dir>", "the folder of a local venue that is stopped", parsePath, ".crossbook")
    .addOption(outputs.argParser(parsePath).conflicts("data"));
}

export function addStoreCommands(program: Command): void {
  storeCommand(program, "audit [symbols...]", "verify the journals' hash chains, and replay their commands")
    .option("--no-replay", "check only the chains and the snapshots")
    .option("--json", "print a line of JSON for each symbol")
    .action(async (symbols, flags) => (await loadActions()).audit(symbols, flags));
  storeCommand(program, "rebuild [symbols...]", "rebuild the views from the journals").action(async (symbols, flags) =>
    (await loadActions()).rebuild(symbols, flags),
  );
  storeCommand(program, "backup <file>", "write a whole venue to one file").action(async (file, flags) =>
    (await loadActions()).backup(file, flags),
  );
  storeCommand(program, "restore <file>", "fill an empty venue from a backup")
    .option("--mend", "only put back a venue's damaged or missing journal entries")
    .action(async (file, flags) => (await loadActions())[flags.mend ? "repairVenue" : "restoreVenue"](file, flags));
}
