import { vi } from "vitest";
import { main } from "../../lib/cli/program.ts";

/** Runs a subcommand in this process, and gives its status and all that it has printed. */
export async function crossbookInProcess(...words) {
  const lines = [];
  const spies = ["log", "error"].map((name) => vi.spyOn(console, name).mockImplementation((line) => lines.push(line)));
  await main(words);
  for (const spy of spies) spy.mockRestore();
  const status = process.exitCode ?? 0;
  process.exitCode = undefined;
  return { status, text: lines.join("\n") };
}
