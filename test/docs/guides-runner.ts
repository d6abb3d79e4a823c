// Follows a guide as its reader would: it saves the files and runs the commands, in a folder that looks like a clone.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { TestContext } from "vitest";
import { matchesOutput, readSteps } from "./guides-steps.ts";
import { ROOT } from "./markdown.ts";

export interface Guide {
  /** The page's name in docs/guides. */
  readonly page: string;
  /** Files that the reader brings, from the repository's root. */
  readonly files?: readonly string[];
  /** Text in the guide's commands that cannot run in a test, and what runs in its place. */
  readonly standIns?: Readonly<Record<string, string>>;
}

const CLONE = ["package.json", "cdk.json", "dist", "examples", "node_modules"];
const DEFAULT_PORTS = { API: 4757, FIX: 9878, OUCH: 9879, ITCH: 9880, MoldUDP64: 9881 };
const DEFAULT_URL = `http://127.0.0.1:${DEFAULT_PORTS.API}`;
/** Gateway passwords are random, and the guides show this one. */
const PASSWORD = [/(?<=SenderCompID=\w+\.|password is )\w{10}\b/g, "7KQ2M9XWPD"] as const;

/** These come first on the PATH, so that no guide reaches a package registry or an AWS account. */
const REFUSE = 'echo "$(basename "$0") $*: this command needs a stand-in" >&2; exit 127';
const PROGRAMS = {
  aws: REFUSE,
  npm: REFUSE,
  npx: `case "$1 $2" in
    "crossbook "*) shift; exec node dist/bin/crossbook.js "$@" ;;
    "cdk synth") shift; exec node_modules/.bin/cdk "$@" ;;
    *) ${REFUSE} ;;
  esac`,
};

/** A reader's terminal. Variables last from one block of commands to the next. */
class Terminal {
  readonly folder = mkdtempSync(join(tmpdir(), "crossbook-guide-"));
  private readonly variablesPath = join(this.folder, ".variables");
  private readonly running = new Map<number, Promise<unknown>>();
  /** The default port that each of the running venue's free ports stands for. */
  private readonly ports = new Map<string, number>();
  /** Until the guide starts a venue, no command can find one, not even on the default port. */
  private url = "no-venue";

  constructor(
    files: readonly string[],
    private readonly env: Record<string, string>,
  ) {
    for (const path of [...CLONE, ...files]) symlinkSync(join(ROOT, path), join(this.folder, basename(path)));
    mkdirSync(join(this.folder, ".bin"));
    for (const [name, script] of Object.entries(PROGRAMS)) {
      writeFileSync(join(this.folder, ".bin", name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    }
    writeFileSync(this.variablesPath, `export CROSSBOOK_URL=${this.url}\n`);
  }

  async run(commands: string) {
    const shell = this.start(`trap 'export -p > "${this.variablesPath}"' EXIT\n${commands}`);
    const [status] = await shell.closed;
    return { status, printed: this.normalize(shell.printed()) };
  }

  /** Starts `crossbook serve` on free ports and leaves it running. Later commands go to it. */
  async serve(command: string) {
    const shell = this.start(`exec ${command.trim()} --port 0`);
    const ready = new Promise((resolve) => {
      shell.stdout.on("data", () => /Ctrl-C stops.*\n/.test(shell.printed()) && resolve([0]));
    });
    const [status] = await Promise.race([ready, shell.closed]);
    for (const [label, defaultPort] of Object.entries(DEFAULT_PORTS)) {
      const [, address, port] = shell.printed().match(new RegExp(`^ +${label} +(\\S+:(\\d+))$`, "m")) ?? [];
      if (port) this.ports.set(port, defaultPort);
      if (port && label === "API") this.url = address;
    }
    appendFileSync(this.variablesPath, `export CROSSBOOK_URL=${this.url}\n`);
    return { status, printed: this.normalize(shell.printed()) };
  }

  async close() {
    for (const pid of this.running.keys()) process.kill(-pid, "SIGKILL");
    await Promise.all(this.running.values());
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Each shell leads a process group, so that `close` can end whatever it has started. */
  private start(script: string) {
    const setup = `exec 2>&1; set -aeo pipefail; source "${this.variablesPath}"`;
    const { HOME, PATH } = process.env;
    const child = spawn("bash", ["-c", `${setup}\n${script.replaceAll(DEFAULT_URL, this.url)}`], {
      cwd: this.folder,
      env: { HOME, PATH: `${join(this.folder, ".bin")}:${PATH}`, TMPDIR: this.folder, NO_COLOR: "1", ...this.env },
      stdio: ["ignore", "pipe", "inherit"],
      detached: true,
    });
    let printed = "";
    child.stdout.setEncoding("utf8").on("data", (text) => {
      printed += text;
    });
    const closed = once(child, "close").finally(() => this.running.delete(child.pid));
    if (child.pid) this.running.set(child.pid, closed);
    return { stdout: child.stdout, closed, printed: () => printed };
  }

  private normalize(printed: string): string {
    const portPattern = /(?<=127\.0\.0\.1:|Port=)\d+/g;
    return printed.replace(portPattern, (port) => String(this.ports.get(port) ?? port)).replace(...PASSWORD);
  }
}

export async function followGuide(guide: Guide, env: Record<string, string>, { expect, onTestFinished }: TestContext) {
  const steps = readSteps(readFileSync(join(ROOT, "docs/guides", guide.page), "utf8"));
  const standIns = Object.entries(guide.standIns ?? {});
  const unused = standIns.filter(([original]) => !steps.some(({ text }) => text.includes(original)));
  expect(unused, "stand-ins for commands that the guide does not have").toEqual([]);

  const terminal = new Terminal(guide.files ?? [], env);
  onTestFinished(() => terminal.close());
  for (const step of steps) {
    if (step.kind === "file") {
      writeFileSync(join(terminal.folder, step.name), step.text);
      continue;
    }
    const commands = standIns.reduce(
      (text, [original, standIn]) => text.replaceAll(original, () => standIn),
      step.text,
    );
    const isServe = /^npx crossbook serve .*\n$/.test(commands);
    const { status, printed } = await (isServe ? terminal.serve(commands) : terminal.run(commands));
    expect(status, `${step.text}\n${printed}`).toBe(step.status);
    // The comparison of whole texts is there for its diff.
    if (step.output !== undefined && !matchesOutput(step.output, printed)) {
      expect.soft(printed, step.text).toBe(step.output);
    }
  }
}
