import { commandSchema } from "../../../lib/protocol/commands.ts";
import { SYSTEMS } from "../../../lib/protocol/systems/index.ts";
import { messagesOf, messageWriter } from "./messages.ts";
import { code, GENERATED, page, wrap } from "./page.ts";

const INTRODUCTION = `# Commands

A command asks the market to do something, and [events](events.md) report what happened. [Files](files.md), the
[operator's API](api.md) and the [library](library.md) all take the same commands:

\`\`\`json
{"type": "halt", "symbol": "ZVZZT", "at": "10:15:00", "reason": "news"}
\`\`\`

\`at\` is Eastern time, written \`[YYYY-MM-DD ]HH:MM:SS[.fraction]\`. A missing date or time is taken from the previous
command. Prices are dollars, as strings or numbers. \`?\` marks an optional field, and an unknown field is an error.
${GENERATED}`;

export function commandsPage() {
  const commands = messagesOf(commandSchema, "input", ["type", "at"]);
  const needsSymbol = ({ fields }) => fields.some(({ name, isOptional }) => name === "symbol" && !isOptional);
  const marketWide = commands.filter((command) => !needsSymbol(command)).map(({ type }) => code(type));
  const write = messageWriter();
  const list = (some) =>
    some.map((one) => write({ ...one, fields: one.fields.filter(({ name }) => name !== "symbol") })).join("\n");
  const isOfSystem = ({ type }) => SYSTEMS.commands.some(({ shape }) => shape.type.value === type);
  return page(
    INTRODUCTION,
    wrap(`Only these commands need no \`symbol\`, and then apply to every symbol: ${marketWide.join(", ")}.`),
    "An `order` also takes the attributes that [Orders](../rules/orders.md) explains.",
    list(commands.filter((command) => !isOfSystem(command))),
    "The [other systems](../rules/editions.md) add these commands:",
    list(commands.filter(isOfSystem)),
  );
}
