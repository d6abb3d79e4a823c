import { expect, test } from "vitest";
import { matchesOutput, readSteps } from "./guides-steps.ts";

const block = (info, text) => `Some prose.\n\n\`\`\`${info}\n${text}\n\`\`\`\n\n`;

test("a guide's blocks are files to save, and commands with their status and output", () => {
  const guide = [
    block("js file=bot.mjs", "process.exit(1)"),
    block("sh status=1", "node bot.mjs"),
    block("text", "Stopped"),
    block('sh skip="it needs an account"', "aws login"),
  ];
  expect(readSteps(guide.join(""))).toEqual([
    { kind: "file", name: "bot.mjs", text: "process.exit(1)\n" },
    { kind: "commands", text: "node bot.mjs\n", status: 1, output: "Stopped\n" },
  ]);
});

test.each([
  ["a program that is not saved", block("js", "1"), "neither run nor skipped"],
  ["output without a command", block("text", "1"), "neither run nor skipped"],
  ["a second output", block("sh", "ls") + block("text", "1") + block("text", "2"), "neither run nor skipped"],
  ["a skip without a reason", block("sh skip", "ls"), "neither run nor skipped"],
  ["a file that nothing uses", block("js file=bot.mjs", "1") + block("sh", "ls"), "no later step uses bot.mjs"],
  ["an indented block", "Some prose.\n\n    ls\n", "not fenced at the margin"],
  ["a block in a list", "- An item\n  ```sh\n  ls\n  ```\n", "not fenced at the margin"],
])("a guide may not have %s", (_, guide, message) => {
  expect(() => readSteps(guide)).toThrow(message);
});

test.each([
  ["a (1.5)\n", "a (1.5)", true],
  ["a (1.5)\n", "a (105)\n", false],
  ["a\n", "a\nb\n", false],
  ["b\n", "a\nb\n", false],
  ["...\nb\n...\n", "a\n\nb\n", true],
  ["...\nb\n", "ab\n", false],
  ["a...d\n", "abcd\n", true],
  ["a...d\n", "ab\ncd\n", false],
])("shown as %j and printed as %j, the match is %s", (shown, printed, matches) => {
  expect(matchesOutput(shown, printed)).toBe(matches);
});
