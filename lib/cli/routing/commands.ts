import { type Command, InvalidArgumentError, Option } from "commander";
import type { LinkView, NewLink, StandingQuote } from "../../client/index.ts";
import { LINK_FAILURES, type LinkFailure } from "../../features/routing/link.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { print, printJson, tableLines } from "../remote/printing.ts";

interface LinkOptions extends RemoteOptions {
  readonly dark?: boolean;
  readonly linkKey?: string;
  readonly delay?: number;
  readonly failure?: LinkFailure;
}

const SIDE = String.raw`(?:([\d.]+)(?:x(\d+))?)?`;
const QUOTE = new RegExp(`^(.+?)(?::${SIDE}/${SIDE})?$`);
const AWAY_COLUMNS = ["venue", "symbol", "mpid", "clientOrderId", "side", "instruction", "price", "quantity"];
const FILL_COLUMNS = ["time", "venue", "symbol", "mpid", "clientOrderId", "side", "quantity", "price"];

function parseQuote(word: string): StandingQuote {
  const [, symbol = "", bid, bidSize = 100, ask, askSize = 100] = QUOTE.exec(word) ?? [];
  if (symbol === "" || symbol.includes(":")) throw new Error(`${word} must be a quote such as AAPL:9.99x300/10.01x500`);
  return { symbol, bid, bidSize: Number(bidSize), ask, askSize: Number(askSize) };
}

function parseMillis(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number of milliseconds.");
  return Number(text);
}

function printLinks(links: readonly LinkView[]): void {
  const rows = links.map((link) => ({
    name: link.name,
    market: link.kind === "crossbook" ? link.url : `simulated, ${link.delayMillis} ms, failure: ${link.failure}`,
    symbols: link.symbols.join(" "),
    selfHelp: link.selfHelp.join(" "),
    state: link.fault ?? (link.checkedAt === null ? "not asked yet" : "answers"),
  }));
  print(tableLines(rows, ["name", "market", "symbols", "selfHelp", "state"]));
}

function printLink(link: LinkView, { json }: RemoteOptions): void {
  if (json) printJson({ link });
  else printLinks([link]);
}

async function setLink(link: NewLink, options: LinkOptions): Promise<void> {
  printLink(await clientOf(options).links.set({ ...link, dark: options.dark }), options);
}

function addChanges(links: Command): void {
  const dark = ["--dark", "neither protect nor publish its quotes"] as const;
  remoteCommand(links, "add <name> <url> <symbols...>", "link another Crossbook venue, or change its link")
    .addOption(new Option("--link-key <key>", "a member's key at that venue").env("CROSSBOOK_LINK_KEY"))
    .option(...dark)
    .action((name: string, url: string, symbols: string[], options: LinkOptions) =>
      setLink({ kind: "crossbook", name, url, symbols, key: options.linkKey }, options),
    );

  remoteCommand(links, "simulate <name> <quotes...>", "link a simulated market, as in: SLOW AAPL:9.99x300/10.01x500")
    .option("--delay <millis>", "how long it takes to answer an order", parseMillis)
    .addOption(new Option("--failure <failure>", "how it fails").choices(LINK_FAILURES))
    .option(...dark)
    .action((name: string, words: string[], options: LinkOptions) => {
      const [quotes, { delay: delayMillis, failure }] = [words.map(parseQuote), options];
      const symbols = quotes.map(({ symbol }) => symbol);
      return setLink({ kind: "simulated", name, symbols, quotes, delayMillis, failure }, options);
    });

  remoteCommand(links, "self-help <name> <on|off>", "ignore a linked market's quotes, or protect them again").action(
    async (name: string, state: string, options: RemoteOptions) => {
      if (state !== "on" && state !== "off") throw new Error(`self-help is on or off, not ${state}`);
      printLink(await clientOf(options).links.setSelfHelp(name, state === "on"), options);
    },
  );

  remoteCommand(links, "remove <name>", "remove a link")
    .option("--force", "give up the orders that are away there")
    .action((name: string, options: RemoteOptions & { force?: boolean }) =>
      clientOf(options).links.remove(name, { force: options.force }),
    );
}

export function addRouting(program: Command): void {
  const links = program.command("links").description("route to other markets, with an operator's key");

  remoteCommand(links, "list", "list the linked markets").action(async (options: RemoteOptions) => {
    const all = await clientOf(options).links.list();
    if (options.json) printJson({ links: all });
    else printLinks(all);
  });

  addChanges(links);

  remoteCommand(links, "away", "list the orders that are at linked markets").action(async (options: RemoteOptions) => {
    const away = await clientOf(options).links.ordersAway({ limit: 1000 });
    if (options.json) return printJson(away);
    print(tableLines(away.orders, [...AWAY_COLUMNS, "executedQuantity", "status"]));
    if (away.more) print(["More are away."]);
  });

  remoteCommand(links, "error-account", "show routed shares that executed after being given up").action(
    async (options: RemoteOptions) => {
      const { positions, fills } = await clientOf(options).links.errorAccount();
      if (options.json) return printJson({ positions, fills });
      print(tableLines(positions, ["symbol", "shares", "bought", "sold", "cash"]));
      const rows = fills.map((fill) => ({ ...fill, time: fill.time.slice(0, 19).replace("T", " ") }));
      if (rows.length > 0) print(["", ...tableLines(rows, FILL_COLUMNS)]);
    },
  );
}
