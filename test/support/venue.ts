import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { startVenue } from "../../lib/runtimes/local/index.ts";
import { EXECUTABLE } from "./files.ts";
import { newFolder } from "./folder.ts";

export function eventually(check) {
  return vi.waitFor(check, { timeout: 60_000, interval: 20 });
}

/** A venue in this process: empty, in memory, on a manual clock. Its warnings and errors gather in `logs`. */
export async function venueInProcess(options = {}) {
  const logs = [];
  const usual = {
    port: 0,
    empty: true,
    clock: "manual",
    start: "2026-03-02 09:25",
    log: (line) => logs.push(line),
    onProgress() {},
  };
  const venue = await startVenue({ ...usual, ...options });
  onTestFinished(() => venue.stop());
  return { ...venue, ...callsTo(venue.url, venue.keys), dataDirectory: options.dataDirectory, logs };
}

/** The same in a new folder, its `dataDirectory`. */
export function venueOnDisk(options = {}) {
  return venueInProcess({ dataDirectory: newFolder(), ...options });
}

/** `crossbook serve` as a child process. `ended` gives its status, and `output` holds what it has printed. */
export function spawnServe(flags, env = {}) {
  const child = spawn(process.execPath, [EXECUTABLE, "serve", ...flags], { env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  const ended = once(child, "close").then(([status]) => status);
  const kill = (signal = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => kill());
  return { child, output, ended, kill };
}

/** A child process on a free port, once it answers. */
export async function venueInChild(dataDirectory, flags = [], env = {}) {
  const serving = spawnServe(["--port", "0", "--data", dataDirectory, ...flags], env);
  const { output, child } = serving;
  await eventually(() => expect(output.stdout.includes("Ctrl-C") || child.exitCode !== null).toBe(true));
  const url = /http:\/\/[\d.:]+/.exec(output.stdout)?.[0];
  if (url === undefined) throw new Error(`The venue did not start: ${output.stderr}`);
  const keys = JSON.parse(readFileSync(join(dataDirectory, "keys.json"), "utf8"));
  return { ...serving, ...callsTo(url, keys), url, keys };
}

function callsTo(url, keys) {
  const as =
    (key) =>
    async (method, path, body, headers = {}) => {
      const authorization = key === undefined ? {} : { authorization: `Bearer ${key}` };
      const init = { method, headers: { ...authorization, ...headers }, body: body && JSON.stringify(body) };
      const response = await fetch(url + path, init);
      return { status: response.status, headers: response.headers, body: await response.json() };
    };
  const operator = as(keys.operator);
  async function succeed(path, body) {
    const answer = await operator("POST", path, body);
    expect(answer.status, JSON.stringify(answer.body).slice(0, 300)).toBeLessThan(300);
    return answer.body;
  }
  return {
    as,
    operator,
    anyone: as(undefined),
    run: async (...commands) => (await succeed("/v1/admin/commands", { commands })).events,
    moveClock: async (to) => (await succeed("/v1/admin/clock", { to })).events,
    now: async () => (await operator("GET", "/v1/clock")).body.now,
    async newMember(mpid, role = "orderEntry") {
      const { key } = await succeed("/v1/admin/members", { mpid, role });
      return Object.assign(as(key), { key });
    },
    subscribe: (subscription, key) => subscribe(url, subscription, key),
  };
}

/** Resolves once the venue has confirmed. The feed's messages gather in `messages`. */
async function subscribe(url, subscription, key) {
  const headers = key === undefined ? {} : { authorization: `Bearer ${key}` };
  const socket = new WebSocket(`${url.replace("http", "ws")}/v1/stream`, { headers });
  onTestFinished(() => socket.terminate());
  const messages = [];
  socket.on("message", (text) => messages.push(...(JSON.parse(text).messages ?? [])));
  await once(socket, "open");
  socket.send(JSON.stringify({ action: "subscribe", ...subscription }));
  expect(JSON.parse((await once(socket, "message"))[0])).toMatchObject({ type: "subscribed" });
  return { socket, messages };
}

export function order(clientOrderId, side, quantity, price, more = {}) {
  return { symbol: "ACME", clientOrderId, side, quantity, price, ...more };
}

/** The same as an operator's command. */
export function orderOf(mpid, ...terms) {
  return { type: "order", mpid, ...order(...terms) };
}

export const LIST_ACME = { type: "list", symbol: "ACME", previousClose: "10.00" };
