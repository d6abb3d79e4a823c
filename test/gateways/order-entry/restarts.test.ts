import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { SessionLog } from "../../../lib/gateways/log/index.ts";
import { encodeRecord } from "../../../lib/gateways/log/records.ts";
import { newFolder } from "../../support/folder.ts";
import { eventually, orderOf } from "../../support/venue.ts";
import { attached, buy, cancel, openSession, openVenue, reenter, replace, seeded } from "./session.ts";

const SCRIPT = [
  buy("a", 500, "9.90"),
  buy("where", 100, "9.90", { symbol: "NOPE" }),
  buy("tick", 100, "9.901"),
  replace("a", "b", { quantity: 600, price: "10.00" }),
  cancel("b", { size: 400 }),
  reenter("b", "c", 300, "9.95"),
  cancel("c"),
];
const ANSWERS = [
  "accepted a open=500 done=0",
  "rejected where open=0 done=0 unknownSymbol",
  expect.stringMatching(/^rejected tick/),
  "replaced b open=600 done=0",
  "executed b open=500 done=100",
  "cancelled b open=300 done=100 requested",
  "replaced c open=200 done=100",
  "cancelled c open=0 done=100 requested",
];

/** It dies within `span` appends, in the middle of one or just after it. A new log's opening is spared. */
function crashingLog(path, random, span) {
  const log = new SessionLog(path);
  const append = log.append.bind(log);
  let left = log.records().next().done ? 1 : random(span);
  log.append = (messages, data) => {
    if (left-- > 0) return append(messages, data);
    const record = encodeRecord(messages, data);
    appendFileSync(path, record.subarray(0, random(3) === 0 ? record.length : random(record.length)));
    throw new Error("killed");
  };
  return log;
}

it.each([1, 2, 4])("does everything once though it crashes within every %i appends", async (span) => {
  const { member, run } = await openVenue();
  await run(orderOf("WXYZ", "s", "sell", 100, "10.00"));
  const [path, random] = [join(newFolder(), "session.log"), seeded(span * 7919)];
  let starts = 0;
  for (let isDone = false; !isDone; starts++) {
    const { orderEntry, log, close, errors } = openSession({ path, log: crashingLog(path, random, span) });
    const taken = [...log.records()].findLast(({ data }) => data.own !== undefined)?.data.own ?? 0;
    try {
      for (const [index, request] of SCRIPT.entries()) if (index >= taken) orderEntry.submit(request, index + 1);
      await orderEntry.attach(member);
      await orderEntry.idle();
    } catch (error) {
      expect(error.message).toBe("killed");
    }
    isDone = errors.length === 0;
    expect(errors).toEqual(isDone ? [] : ["killed"]);
    await close();
  }
  expect(starts).toBeGreaterThan(20 / span);
  expect(openSession({ path }).lines()).toEqual(ANSWERS);
  expect((await member.reports("ABCD", "ACME")).reports.map(({ type }) => type).join(" ")).toBe(
    "accepted rejected replaced trade cancelled cancelled accepted cancelled",
  );
});

it("sends a batch again when its answer is lost, and not after the venue has forgotten its key", async () => {
  const { member } = await openVenue();
  const { submit, expectEvents, errors } = await attached(member);
  const send = member.batch.bind(member);
  const batch = vi.spyOn(member, "batch").mockImplementationOnce(async (...request) => {
    await send(...request);
    throw new Error("no answer");
  });
  submit(buy("a", 100, "9.00"), buy("tick", 100, "9.001"));
  await expectEvents("accepted a open=100 done=0", expect.stringMatching(/^rejected tick/));
  const now = vi.spyOn(Date, "now");
  batch.mockImplementationOnce(async () => {
    now.mockReturnValue(Date.now() + 24 * 3_600_000);
    throw new Error("no answer");
  });
  submit(buy("b", 100, "9.00"));
  await expectEvents("rejected b open=0 done=0 expired");
  now.mockRestore();
  expect(errors).toEqual(["no answer", "no answer"]);
  expect((await member.reportFeeds("ABCD"))[0].last).toBe(2);
});

it("carries orders and pending requests over a reset, and finds the fills from while it was down", async () => {
  const { member, sell } = await openVenue();
  const before = await attached(member);
  before.submit(buy("a", 300, "10.00"));
  await before.orderEntry.idle();
  before.submit(cancel("a"));
  before.orderEntry.reset("second session");
  await before.close();
  await sell(100, "10.00");
  const after = await attached(member, { path: before.path });
  await after.expectEvents("executed a open=200 done=100", "cancelled a open=0 done=100 requested");
  expect([after.log.count, after.log.records().next().value.data.own]).toEqual([2, "second session"]);
});

it("gives a drop copy every report once, after missing more than a stream replays", async () => {
  const { clearer, operator, run } = await openVenue();
  const before = await attached(clearer, { dropCopy: true });
  await before.close();
  await run({ type: "list", symbol: "LATE", previousClose: "10.00" });
  const ids = Array.from({ length: 5_100 }, (_, n) => `o${n}`);
  const commands = ids.map((id) => orderOf("ABCD", id, "buy", 100, "9.00", { symbol: "LATE", timeInForce: "IOC" }));
  await operator.request("POST", "/v1/admin/commands", { commands }, { events: "none" });
  const after = await attached(clearer, { dropCopy: true, path: before.path });
  await eventually(() => expect(after.log.count).toBe(10_200));
  expect(after.lines().map((line) => line.split(" ", 2).join(" "))).toEqual(
    ids.flatMap((id) => [`accepted ${id}`, `cancelled ${id}`]),
  );
});
