import { appendFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { SessionLog } from "../../../lib/gateways/log/index.ts";
import { newFolder } from "../../support/folder.ts";
import { seeded } from "../order-entry/session.ts";

function open(path = join(newFolder(), "sessions", "a.log")) {
  const log = new SessionLog(path);
  onTestFinished(() => log.close());
  return log;
}

const texts = (...all) => all.map((text) => Buffer.from(text));
const contents = (log) => [...log.records()].map(({ first, messages, data }) => [first, messages.map(String), data]);

function threeRecords() {
  const log = open();
  const ends = [statSync(log.path).size];
  for (const [messages, data] of [[texts("a", "bb"), { n: 1 }], [[], { n: 2 }], [texts("", "ccc")]]) {
    log.append(messages, data);
    ends.push(statSync(log.path).size);
  }
  return { path: log.path, ends, bytes: readFileSync(log.path), whole: contents(log) };
}

it("numbers messages from 1, and has them and their data when it is opened again", () => {
  expect(contents(open(threeRecords().path))).toEqual([
    [1, ["a", "bb"], { n: 1 }],
    [3, [], { n: 2 }],
    [3, ["", "ccc"], undefined],
  ]);
});

it("reads any run of messages by number", () => {
  const random = seeded(1);
  const log = open();
  const all = [];
  while (all.length < 3000) {
    const messages = Array.from({ length: random(5) }, (_, n) => `${all.length + n + 1}`.padEnd(random(200), "."));
    expect(log.append(texts(...messages))).toBe(all.length + 1);
    all.push(...messages);
  }
  all.push("x".repeat(200_000));
  log.append(texts(all.at(-1)));
  for (const each of [log, open(log.path)]) {
    for (let trial = 0; trial < 100; trial++) {
      const [from, limit] = [1 + random(all.length), random(400)];
      expect(each.read(from, limit).map(String)).toEqual(all.slice(from - 1, from - 1 + limit));
    }
    expect([0, all.length, all.length + 1].map((n) => each.message(n)?.length)).toEqual([
      undefined,
      200_000,
      undefined,
    ]);
  }
});

it("keeps the whole records of a file that is cut at any byte, and goes on from there", () => {
  const { path, ends, bytes, whole } = threeRecords();
  for (let length = ends[0]; length <= bytes.length; length++) {
    writeFileSync(path, bytes.subarray(0, length));
    const log = open(path);
    const first = log.append(texts("next"));
    expect(contents(log)).toEqual([
      ...whole.slice(
        0,
        ends.findLastIndex((end) => end <= length),
      ),
      [first, ["next"], undefined],
    ]);
  }
});

it("drops the zeros that a power cut leaves", () => {
  const { path, whole } = threeRecords();
  appendFileSync(path, Buffer.alloc(4096));
  expect(contents(open(path))).toEqual(whole);
});

it("refuses a file with any byte changed before its last record, and leaves it as it is", () => {
  const { path, ends, bytes } = threeRecords();
  const random = seeded(2);
  for (let at = 0; at < ends[2]; at++) {
    const damaged = Buffer.from(bytes);
    damaged[at] ^= 1 + random(255);
    writeFileSync(path, damaged);
    expect(() => open(path)).toThrow(
      at < 8 ? "is not a session log" : at < 12 ? "this release reads 1" : "is damaged at byte",
    );
    expect(readFileSync(path)).toEqual(damaged);
  }
});

it("tells listeners of stored messages, and starts again after a reset", () => {
  const log = open();
  const appended = [];
  const stop = log.onAppend((messages, first) => appended.push([first, String(log.message(first)), messages.length]));
  log.append(texts("a", "b"));
  log.append([], "data alone");
  log.reset({ day: 2 });
  log.append(texts("c"));
  stop();
  log.append(texts("d"));
  expect(appended).toEqual([
    [1, "a", 2],
    [1, "c", 1],
  ]);
  expect(contents(open(log.path))).toEqual([
    [1, [], { day: 2 }],
    [1, ["c"], undefined],
    [2, ["d"], undefined],
  ]);
});
