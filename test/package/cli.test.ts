import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProgram } from "../../lib/cli/program.ts";
import { crossbook } from "../support/files.ts";

/** The flags of every command that talks to a venue. The snapshot shows them as one word. */
const CONNECTION = [
  "--as <who>",
  '--data <dir>, default ".crossbook"',
  "--json",
  "--key <key>, $CROSSBOOK_KEY",
  '--url <url>, default "http://127.0.0.1:4757", $CROSSBOOK_URL',
];

function terms({ mandatory, argChoices, defaultValue, envVar }) {
  return [
    mandatory && "required",
    argChoices?.join("|"),
    defaultValue !== undefined && `default ${JSON.stringify(defaultValue)}`,
    envVar && `$${envVar}`,
  ].filter(Boolean);
}

function argumentText(argument) {
  const name = [argument.name() + (argument.variadic ? "..." : ""), ...terms(argument)].join(": ");
  return argument.required ? `<${name}>` : `[${name}]`;
}

function outline(command, parents = []) {
  const path = [...parents, [command.name(), ...command.aliases()].join("|")];
  const flags = command.options.map((option) => [option.flags, ...terms(option)].join(", ")).sort();
  const connects = CONNECTION.every((flag) => flags.includes(flag));
  return [
    [...path, ...command.registeredArguments.map(argumentText), ...(connects ? ["CONNECTION"] : [])].join(" "),
    ...flags.filter((flag) => !(connects && CONNECTION.includes(flag))).map((flag) => `  ${flag}`),
    ...command.commands.toSorted((a, b) => (a.name() < b.name() ? -1 : 1)).flatMap((child) => outline(child, path)),
  ];
}

test("the commands and their flags are as they were (`npm run snapshots` accepts a change)", async () => {
  await expect(`${outline(await createProgram()).join("\n")}\n`).toMatchFileSnapshot("snapshots/cli.txt");
});

test("--version prints the package's version", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await crossbook(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
});
