import { Help } from "commander";
import { code, GENERATED, page, wrap } from "./page.ts";

const INTRODUCTION = `# Command line

With \`npx crossbook serve\` running in the same folder, try:

\`\`\`sh
npx crossbook buy ZVZZT 100 99.90 clientOrderId=mine timeInForce=GTC --as ALFA
npx crossbook admin do halt ZVZZT reason=news --as operator
\`\`\`

\`field=value\` sets any field of a [command](commands.md). ${GENERATED}`;

const TERM_COLUMNS = 34;

const help = new Help();
const block = (lines) => ["```text", ...lines, "```"].join("\n");
const entry = (term, text) => wrap(`${term.padEnd(TERM_COLUMNS)}  ${text}`, " ".repeat(TERM_COLUMNS + 2));
const optionLine = (option) => entry(`  ${option.flags}`, help.optionDescription(option));
const fullName = (command) =>
  [command.parent.parent && command.parent.name(), command.name()].filter(Boolean).join(" ");
const leavesOf = (command) => (command.commands.length === 0 ? [command] : command.commands.flatMap(leavesOf));

/** Gives a function that writes a command's lines. An option or argument is described only where it first appears. */
function commandWriter() {
  const firstUsers = new Map();
  return (name, command, options) => {
    const lines = [entry(`${name} ${command.usage()}`.replace(" [options]", ""), command.description())];
    const repeated = new Map();
    for (const argument of command.registeredArguments) {
      const line = entry(`  ${argument.name()}`, help.argumentDescription(argument));
      if (help.argumentDescription(argument) !== "" && !firstUsers.has(line)) lines.push(line);
      firstUsers.set(line, name);
    }
    for (const option of options) {
      const line = optionLine(option);
      const first = firstUsers.get(line);
      if (first === undefined) {
        firstUsers.set(line, name);
        lines.push(line);
      } else repeated.set(first, [...(repeated.get(first) ?? []), option.long]);
    }
    return [...lines, ...[...repeated].map(([first, flags]) => entry(`  ${flags.join(" ")}`, `see ${first}`))];
  };
}

export function cliPage(program) {
  const commands = leavesOf(program);
  // `positions` has no options but those that every command takes to reach a venue.
  const connection = commands.find((command) => command.name() === "positions").options.map(optionLine);
  const connects = (command) => connection.every((line) => command.options.map(optionLine).includes(line));
  const ownOptions = (command) =>
    command.options.filter((option) => !(connects(command) && connection.includes(optionLine(option))));
  const write = commandWriter();
  const list = (some, nameOf) => block(some.flatMap((command) => write(nameOf(command), command, ownOptions(command))));
  const remote = commands.filter(connects);
  const groups = [...new Set(remote.map(({ parent }) => parent))];
  return page(
    INTRODUCTION,
    "## Files and servers",
    list(
      commands.filter((command) => !connects(command)),
      fullName,
    ),
    "## Talking to a venue",
    "All the commands below take these options:",
    block(connection),
    groups.map((group) => [
      group !== program && `### ${code(`crossbook ${group.name()}`)}`,
      list(
        remote.filter(({ parent }) => parent === group),
        (command) => command.name(),
      ),
    ]),
  );
}
