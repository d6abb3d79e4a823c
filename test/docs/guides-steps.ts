// Reads a guide's code blocks as steps to run.
//
//   ```sh             Commands for bash, which must succeed. With `status=1`, they must end with that status.
//   ```text           What the commands before it print. `...` stands for any text, or alone on a line for any lines.
//   ```js file=NAME   A file to save, in any language. A later step must name it.
//   ```sh skip="WHY"  A block that is not run, in any language.
//
// Any other block is an error, so that a guide cannot show something that no test runs.

import { parse } from "node:path";

export type Step =
  { kind: "file"; name: string; text: string } | { kind: "commands"; text: string; status: number; output?: string };

const FENCED_BLOCK = /^```(.*)\n([\s\S]*?)^```$/gm;
/** A fence that is indented, unclosed or of tildes, or a block that is only indented. */
const OTHER_BLOCK = /^ *(```|~~~).*|(?<=\n\n) {4}.*/m;

export function readSteps(markdown: string): Step[] {
  const [stray] = markdown.replace(FENCED_BLOCK, "").match(OTHER_BLOCK) ?? [];
  if (stray) throw new Error(`a block is not fenced at the margin: ${stray}`);

  const steps: Step[] = [];
  for (const [, info, text] of markdown.matchAll(FENCED_BLOCK)) {
    if (/ skip=".+"$/.test(info)) continue;
    const [, name] = info.match(/ file=(\S+)$/) ?? [];
    const [isShell, status = "0"] = info.match(/^sh(?: status=(\d+))?$/) ?? [];
    const last = steps.at(-1);
    if (name) steps.push({ kind: "file", name, text });
    else if (isShell) steps.push({ kind: "commands", text, status: Number(status) });
    else if (info === "text" && last?.kind === "commands" && last.output === undefined) last.output = text;
    else throw new Error(`a block is neither run nor skipped: ${text}`);
  }

  for (const [index, step] of steps.entries()) {
    if (step.kind === "file" && !steps.slice(index + 1).some(({ text }) => text.includes(parse(step.name).name))) {
      throw new Error(`no later step uses ${step.name}`);
    }
  }
  return steps;
}

/** Whether the output that a guide shows is what was printed, apart from what it leaves out with `...`. */
export function matchesOutput(shown: string, printed: string): boolean {
  const lines = (text: string) => text.trimEnd().split("\n");
  const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = lines(shown).map((line) =>
    line === "..." ? "(.*\n)*" : `${line.split("...").map(escaped).join(".*")}\n`,
  );
  return new RegExp(`^${pattern.join("")}$`).test(`${printed.trimEnd()}\n`);
}
