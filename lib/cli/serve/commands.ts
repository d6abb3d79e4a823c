import { isIP } from "node:net";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { z } from "zod";
import { clockField, startField } from "../../core/venue/config.ts";
import { seedOption } from "../bots/commands.ts";
import { addGatewayPorts } from "../gateway/port-options.ts";
import { parsePath, parsePort } from "../options/parsers.ts";

function parserFor(schema: z.ZodType<string>): (text: string) => string {
  return (text) => {
    const { error } = schema.safeParse(text);
    if (error) throw new InvalidArgumentError(`It ${error.issues[0]?.message}.`);
    return text;
  };
}

function collectHostName(text: string, earlier: string[] = []): string[] {
  if (/^[\w.-]+$/.test(text) || isIP(text)) return [...earlier, text];
  throw new InvalidArgumentError("It must be a host's name or address, without a port.");
}

export function addServe(program: Command): void {
  const command = program
    .command("serve")
    .description("run a venue on this machine")
    .showHelpAfterError(false)
    .option("--port <port>", "the port; 0 picks a free one", parsePort, 4757)
    .option("--host <address>", "the address to listen on, such as 0.0.0.0 in a container", parsePath, "127.0.0.1")
    .option("--allow-host <name>", "answer requests for this host name too; may be repeated", collectHostName)
    .option("--data <dir>", "the folder of the venue's data and keys.json", parsePath, ".crossbook")
    .addOption(new Option("--memory", "keep the data in memory, until the venue stops").conflicts("data"))
    .option("--allow-damage", "start on a folder that has damaged items or has lost its latest writes")
    .option("--json", "once ready, print one line of JSON with the addresses, ports and keys")
    .option("--clock <clock>", "real, manual, or a speed such as 60x (default: 1x)", parserFor(clockField))
    .option("--start <time>", `where a new folder's clock begins, such as "2026-03-02 09:25"`, parserFor(startField))
    .option("--empty", "give a new folder no demo symbols, members or orders")
    .option("--venue <file>", "list the symbols of a venue file in place of the demo's", parsePath)
    .option("--no-bots", "leave the demo without bots")
    .addOption(seedOption())
    .option("--no-gateway", "leave out FIX, OUCH and ITCH");
  addGatewayPorts(command).action(async (flags) => (await import("./serve.ts")).serve(flags));
}
