import { randomBytes } from "node:crypto";
import type { Command } from "commander";
import type { Cancellation, NewOrder, OrderView, OwnEvents, Replacement } from "../../client/index.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { parseFields } from "../remote/fields.ts";
import { eventLines, print, printJson, tableLines } from "../remote/printing.ts";

const ORDER_COLUMNS = [
  "symbol",
  "clientOrderId",
  "side",
  "orderType",
  "price",
  "workingPrice",
  "openQuantity",
  "executedQuantity",
  "averagePrice",
  "status",
];

function printEvents(answer: OwnEvents, { json }: RemoteOptions): void {
  if (json) printJson(answer);
  else print(eventLines(answer.events));
}

function addEntry(program: Command, side: "buy" | "sell"): void {
  remoteCommand(
    program,
    `${side} <symbol> <quantity> <price> [field=value...]`,
    `${side} at a price, at "market", or with "-" for no price`,
  ).action(async (symbol: string, quantity: string, price: string, words: string[], options: RemoteOptions) => {
    const pricing = price === "market" ? ["orderType=market"] : price === "-" ? [] : [`price=${price}`];
    const required = [
      `symbol=${symbol}`,
      `side=${side}`,
      `quantity=${quantity}`,
      `clientOrderId=${randomBytes(4).toString("hex")}`,
    ];
    printEvents(
      await clientOf(options).enter(parseFields("order", [...required, ...pricing, ...words]) as NewOrder),
      options,
    );
  });
}

export function addOrders(program: Command): void {
  addEntry(program, "buy");
  addEntry(program, "sell");

  remoteCommand(program, "replace <symbol> <id> <field=value...>", "change an order's price, quantity or side").action(
    async (symbol: string, id: string, words: string[], options: RemoteOptions) => {
      const change = parseFields("replace", [`symbol=${symbol}`, `clientOrderId=${id}`, ...words]);
      printEvents(await clientOf(options).replace(change as Replacement), options);
    },
  );

  remoteCommand(program, "cancel [symbol] [id] [field=value...]", "cancel an order, or with --all every order")
    .option("--all", "every open order, in the symbol if one is named")
    .action(
      async (
        symbol: string | undefined,
        id: string | undefined,
        words: string[],
        options: RemoteOptions & { all?: boolean },
      ) => {
        if (Boolean(options.all) === (id !== undefined))
          throw new Error("name a symbol and an order's id, or give --all");
        const client = clientOf(options);
        const order = (): Cancellation =>
          parseFields("cancel", [`symbol=${symbol}`, `clientOrderId=${id}`, ...words]) as Cancellation;
        printEvents(await (options.all ? client.cancelAll(symbol?.toUpperCase()) : client.cancel(order())), options);
      },
    );

  remoteCommand(program, "orders [symbol]", "list your open orders")
    .option("--all", "include filled and cancelled orders")
    .action(async (symbol: string | undefined, options: RemoteOptions & { all?: boolean }) => {
      const client = clientOf(options);
      const orders: OrderView[] = [];
      for (let after: string | null | undefined; after !== null; ) {
        const page = await client.orders({
          symbol: symbol?.toUpperCase(),
          status: options.all ? undefined : "open",
          after,
          limit: 1_000,
        });
        orders.push(...page.orders);
        after = page.next;
      }
      if (options.json) printJson({ orders });
      else print(tableLines(orders, ORDER_COLUMNS));
    });

  remoteCommand(program, "positions", "show what you have bought and sold").action(async (options: RemoteOptions) => {
    const positions = await clientOf(options).positions();
    if (options.json) printJson({ positions });
    else print(tableLines(positions, ["symbol", "shares", "bought", "sold", "cash"]));
  });
}
