import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { CommandFile } from "../../lib/formats/index.ts";
import { newFolder } from "./folder.ts";

export const EXECUTABLE = fileURLToPath(new URL("../../dist/bin/crossbook.js", import.meta.url));

/** A local venue that lasts as long as the test, and the options that send a file to it. */
export async function emptyVenue(clock, start) {
  const { startVenue } = await import("../../lib/runtimes/local/index.ts");
  const dataDirectory = newFolder();
  const venue = await startVenue({ port: 0, dataDirectory, clock, start, empty: true });
  onTestFinished(() => venue.stop());
  return { venue, dataDirectory, options: ["--url", venue.url, "--key", venue.keys.operator] };
}

/** A file that lasts as long as the test. */
export function fileOf(name, content) {
  const folder = newFolder();
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export async function readFile(name, content, options = {}) {
  const file = await CommandFile.open(fileOf(name, content), options);
  const read = { commands: [], notices: [], findings: [] };
  const remarks = {
    notice: (message) => read.notices.push(message),
    finding: (message) => read.findings.push(message),
  };
  try {
    for await (const entries of file.read("2026-03-02", remarks)) {
      for (const { command } of entries) read.commands.push(command);
    }
  } finally {
    await file.close();
  }
  return read;
}

/** Runs the built executable, and leaves the event loop free for a venue in this process. */
export async function crossbook(args, input = "") {
  const child = spawn(process.execPath, [EXECUTABLE, ...args]);
  child.stdin.on("error", () => {}).end(input);
  const closed = new Promise((resolve) => child.on("close", resolve));
  const [stdout, stderr, status] = await Promise.all([text(child.stdout), text(child.stderr), closed]);
  return { status, stdout, stderr };
}

export function eventsIn(stdout) {
  return stdout.split("\n").flatMap((line) => (line === "" ? [] : [JSON.parse(line)]));
}

export function jsonLines(commands) {
  return commands.map((command) => JSON.stringify(command)).join("\n");
}
