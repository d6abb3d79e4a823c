import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { json } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { jsonLimitError } from "../../../../lib/core/http/limits/json-shape.ts";
import { EXECUTABLE, fileOf } from "../../../support/files.ts";
import { newFolder } from "../../../support/folder.ts";
import { LIST_ACME, order, venueInChild } from "../../../support/venue.ts";

const MEMORY_CAP = { NODE_OPTIONS: "--max-old-space-size=128" };
const TIME_OUT_MILLIS = 30_000;
const MIB = 1 << 20;

const commands = (item, count) => `{"commands":[${Array(count).fill(item)}]}`;
const fields = (count) => `{${Array.from({ length: count }, (_, i) => `"f${i}":0`)}}`;
/** Gzip's members can be joined, so a gigabyte is cheap to make. */
const gigabyteOf = (text) => Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(MIB, text))));

it("refuses each request that is past a limit in a venue with 128 MB of heap, which then trades on", async () => {
  const flags = ["--empty", "--clock", "manual", "--start", "2026-03-02 10:00", "--no-gateway"];
  const venue = await venueInChild(newFolder(), flags, MEMORY_CAP);
  await venue.run(LIST_ACME);
  const member = await venue.newMember("ABCD");
  const [BATCH, ADMIN] = ["/v1/orders/batch", "/v1/admin/commands"];
  const cases = [
    [BATCH, Buffer.alloc(20 * MIB, " "), 413, "body must be at most 4500000 bytes"],
    [BATCH, "[".repeat(4 * MIB), 400, "body must be nested at most 32 deep"],
    [BATCH, commands("{}", 1_400_000), 400, "body must hold at most 500000 values"],
    [BATCH, fields(300_000), 400, "body must have at most 1000 fields in an object"],
    [BATCH, commands("{}", 200_000), 400, "commands must have at most 1000 items"],
    [BATCH, commands(fields(450), 1_000), 400, "commands[0]"],
    [ADMIN, commands("{}", 50_001), 400, "commands must have at most 50000 items"],
    [ADMIN, commands('{"type":"order"}', 50_000), 400, "commands[0].symbol is required"],
    [ADMIN, commands('{"type":"tick"}', 450).replace("]", ",{}]"), 400, "commands[450].type must be"],
    ["/v1/orders", JSON.stringify(order("x".repeat(4 * MIB), "buy", 100, "10.00")), 400, "1 to 64 characters"],
    [BATCH, gigabyteOf(" "), 415, "takes no compressed body", { "content-encoding": "gzip" }],
  ];
  for (const [path, body, status, words, more] of cases) {
    const headers = { authorization: `Bearer ${path === ADMIN ? venue.keys.operator : member.key}`, ...more };
    const signal = AbortSignal.timeout(TIME_OUT_MILLIS);
    const response = await fetch(venue.url + path, { method: "POST", headers, body, signal }).catch(() => {
      throw new Error(`No answer where "${words}" was due: ${venue.output.stderr}`);
    });
    const text = await response.text();
    expect(JSON.parse(text)).toMatchObject({ status, detail: expect.stringContaining(words) });
    expect(text.length).toBeLessThan(10_000);
  }

  const unending = request(venue.url + BATCH, { method: "POST", signal: AbortSignal.timeout(TIME_OUT_MILLIS) });
  unending.write(Buffer.alloc(6 * MIB, " "));
  expect(await json((await once(unending, "response"))[0])).toMatchObject({ reason: "bodyTooLarge" });
  unending.destroy();

  expect((await fetch(`${venue.url}/v1/health?${"x".repeat(20_000)}`)).status).toBe(431);
  expect((await member("POST", "/v1/orders", order("b", "buy", 100, "10.00"))).status).toBe(201);
  expect(venue.output.stderr).toBe("");
});

it.each([
  ["a gigabyte of comments in gzip", () => gigabyteOf(`${"#".repeat(1023)}\n`), "grows to over 200 times its size"],
  ["a line of a gigabyte", () => gigabyteOf("x"), "longer than a million characters"],
  ["a line nested 400,000 deep", () => `{"type":${"[".repeat(400_000)}${"]".repeat(400_000)}}`, "type must be"],
])("refuses a file with %s in 128 MB of heap", (_name, content, words) => {
  const options = { env: { ...process.env, ...MEMORY_CAP }, timeout: TIME_OUT_MILLIS, encoding: "utf8" };
  const { status, stderr } = spawnSync(process.execPath, [EXECUTABLE, "run", fileOf("day.jsonl", content())], options);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining(words) });
});

it("counts no bracket within a string, and allows the limit itself", () => {
  const brackets = "[".repeat(40);
  expect(jsonLimitError(JSON.stringify([`"${brackets}`, "\\", brackets]))).toBeUndefined();
  expect(jsonLimitError(`["\\\\",${brackets}`)).toMatch("nested");
  expect(jsonLimitError("[".repeat(32) + "]".repeat(32))).toBeUndefined();
  expect(jsonLimitError(`[${fields(1_000)},${fields(1_000)}]`)).toBeUndefined();
});
