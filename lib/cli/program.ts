import { createRequire } from "node:module";
import { Command } from "commander";
import { warn } from "../core/platform/printable.ts";
import { addBots } from "./bots/commands.ts";
import { addCompare, addExport, addRun, addSend } from "./files/commands.ts";
import { addGateway } from "./gateway/commands.ts";
import { addStoreCommands } from "./operations/store-commands.ts";
import { handleOutputErrors } from "./output/terminal.ts";

/** Each subcommand imports its own code when it is called, so that `run` loads no more than the engine needs. */
export async function createProgram(args: readonly string[] = []): Promise<Command> {
  const program = new Command("crossbook")
    .description("The Nasdaq Market Center as a matching engine, a local venue and a serverless exchange")
    .version(createRequire(import.meta.url)("crossbook/package.json").version)
    .showHelpAfterError("Add --help to see the options.");
  addRun(program);
  addCompare(program);
  addSend(program);
  addBots(program);
  addGateway(program);
  addStoreCommands(program);
  if (args[0] !== "run" && args[0] !== "send") {
    await addExport(program);
    (await import("./feature-commands.ts")).addFeatureCommands(program);
    (await import("./serve/commands.ts")).addServe(program);
  }
  return program;
}

export async function main(args: readonly string[]): Promise<void> {
  handleOutputErrors();
  const program = await createProgram(args);
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    warn(error instanceof Error ? error.message : String(error));
    process.exitCode = 1;
  }
}
