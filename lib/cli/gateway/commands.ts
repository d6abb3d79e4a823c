import { type Command, Option } from "commander";
import { REPRICE_CHOICES, SELF_TRADE_MODES } from "../../engine/commands.ts";
import { parsePath } from "../options/parsers.ts";
import { urlOption } from "../options/venue-options.ts";
import { addGatewayPorts } from "./port-options.ts";

const loadRunGateway = () => import("./run-gateway.ts");
const loadAccountActions = () => import("./accounts.ts");

function withFolderOptions(command: Command): Command {
  return command
    .showHelpAfterError(false)
    .option("--data <dir>", "the gateway's folder", parsePath, ".crossbook-gateway")
    .option("--accounts <file>", "the accounts file (default: accounts.json in that folder)", parsePath);
}

function addAccounts(program: Command): void {
  const parent = program.command("gateway-accounts").description("say who may log on to a gateway");
  withFolderOptions(parent.command("add <user>"))
    .description("add an account, and print its new password")
    .addOption(new Option("--key <key>", "the member's key").env("CROSSBOOK_KEY").makeOptionMandatory())
    .addOption(new Option("--on-reprice <choice>", "OUCH: what becomes of a repriced order").choices(REPRICE_CHOICES))
    .option("--cancel-on-lock", "OUCH: cancel an order on entry in place of repricing it")
    .addOption(new Option("--self-trade <mode>", "how to prevent self-trades").choices(SELF_TRADE_MODES))
    .option("--self-trade-group <name>", "the group within which they are prevented")
    .option("--trade-now", "OUCH: give orders the Trade Now attribute")
    .option("--cancel-on-disconnect", "cancel the account's orders when its connection ends")
    .option("--drop-copy", "get every report of the member, and enter no orders")
    .action(async (user, flags) => (await loadAccountActions()).addAccount(user, flags));
  withFolderOptions(parent.command("remove <user>"))
    .description("remove an account, which ends its connections")
    .action(async (user, flags) => (await loadAccountActions()).removeAccount(user, flags));
  withFolderOptions(parent.command("list"))
    .description("list the accounts, without their secrets")
    .action(async (flags) => (await loadAccountActions()).listAccounts(flags));
}

export function addGateway(program: Command): void {
  const command = withFolderOptions(program.command("gateway"))
    .description("speak FIX, OUCH and ITCH for a venue, local or deployed")
    .addOption(urlOption())
    .option("--stream-url <url>", "the venue's WebSocket address (default: --url with /v1/stream)")
    .addOption(new Option("--operator-key <key>", "an operator's key, for ITCH").env("CROSSBOOK_OPERATOR_KEY"))
    .option("--host <address>", "the address to listen on", parsePath, "127.0.0.1")
    .option("--tls-cert <file>", "a PEM certificate chain, which puts every TCP port under TLS", parsePath)
    .option("--tls-key <file>", "its PEM private key", parsePath);
  addGatewayPorts(command).action(async (flags) => (await loadRunGateway()).runGateway(flags));
  addAccounts(program);
}
