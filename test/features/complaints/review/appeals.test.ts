import { expect, it } from "vitest";
import { advanceClock } from "../../../../lib/core/venue/clock.ts";
import { dayOf } from "../../../../lib/engine/time.ts";
import { complaintFees } from "../../../../lib/features/complaints/fees.ts";
import { APPEAL_DEADLINE_WAKE_UP } from "../../../../lib/features/complaints/final-rulings.ts";
import { createTimer } from "../../../../lib/runtimes/handlers.ts";
import { sqsRecord } from "../../../../lib/runtimes/local/pumps/sqs-record.ts";
import { useVenue } from "../../../support/api.ts";
import { eventually } from "../../../support/venue.ts";
import { complaintSteps } from "../complaint-steps.ts";

const venue = useVenue({ symbols: [{ symbol: "AAPL", previousClose: "10.00", luld: false }] });
const { complain, rule, decide, step, broken, fees } = complaintSteps(venue);

it("breaks a trade when the 30 minutes for an appeal have passed (11890(c)(1), (3))", async () => {
  const id = await complain();
  await rule(id, "break");
  expect((await step("WXYZ", id, "appeal")).reason).toBe("notAggrieved");
  await venue.moveClock("10:29:59");
  expect(await broken()).toEqual([]);
  await venue.moveClock("10:30");
  expect(await broken()).toEqual([2]);
  expect((await step("ABCD", id, "appeal")).reason).toBe("tooLateToAppeal");
});

it("is woken for that on a running clock, though nobody calls", async () => {
  await rule(await complain(), "break");
  await venue.operator.post("/v1/admin/clock", { speed: 1 });
  expect(venue.services.wakeUps).toContainEqual({ body: APPEAL_DEADLINE_WAKE_UP, delaySeconds: 900 });
  await venue.operator.post("/v1/admin/clock", { speed: 0 });
  await advanceClock(venue.services, { day: dayOf(2026, 3, 2), nanos: 11 * 3_600e9 }, "test");
  const record = sqsRecord("wake-ups", {
    messageId: "1",
    body: APPEAL_DEADLINE_WAKE_UP,
    sentEpochMillis: 0,
    receiveCount: 1,
  });
  await createTimer(venue.services)({ Records: [record] });
  await eventually(async () => expect(await broken()).toEqual([2]));
});

it("never breaks a trade whose ruling is reversed, and charges for an appeal that fails (11890(e)(2))", async () => {
  const [reversed, affirmed, remanded] = [await complain(), await complain(), await complain()];
  for (const id of [reversed, affirmed, remanded]) {
    await rule(id, "break");
    await step("ABCD", id, "appeal");
  }
  expect(await decide(reversed, "reverse")).toMatchObject({ status: "final", trades: [{ verdict: "stand" }] });
  await venue.moveClock("11:00");
  expect(await broken()).toEqual([]);
  await decide(affirmed, "affirm");
  expect((await decide(remanded, "remand")).status).toBe("pending");
  await rule(remanded, "stand");
  await step("WXYZ", remanded, "appeal");
  await decide(remanded, "reverse");
  expect(await broken()).toEqual([4, 6]);
  expect(await fees()).toEqual(["ABCD 500.00"]);
});

it("breaks by consent, and withdraws only with it once there is notice (11890(a)(1), (a)(2)(B))", async () => {
  expect(await step("ABCD", await complain(), "accept")).toMatchObject({ status: "final", byConsent: true });
  const id = await complain();
  expect((await step("ABCD", id, "withdraw")).reason).toBe("notAsked");
  expect(await step("WXYZ", id, "withdraw")).toMatchObject({ status: "pending", withdrawalAsked: true });
  expect((await step("ABCD", id, "withdraw")).status).toBe("withdrawn");
  const appealed = await complain();
  await rule(appealed, "break");
  await step("ABCD", appealed, "appeal");
  expect((await step("ABCD", appealed, "withdraw")).status).toBe("appealed");
  expect((await step("WXYZ", appealed, "withdraw")).status).toBe("final");
  expect([await broken(), await fees()]).toEqual([[2, 6], []]);
});

it("charges $250 from a month's third failure, but not for a prompt withdrawal (11890(e)(1))", async () => {
  await step("WXYZ", await complain("10.10"), "withdraw");
  const slow = await complain("10.10");
  for (let count = 0; count < 2; count++) await rule(await complain(), "stand");
  await venue.moveClock("10:31");
  expect(await fees()).toEqual([]);
  await step("WXYZ", slow, "withdraw");
  const ofDay = (day, mpid) => complaintFees(venue.services, dayOf(2026, 3, day), mpid);
  expect(await ofDay(2, "WXYZ")).toMatchObject([{ complaintId: slow, kind: "complaint", amount: 2_500_000 }]);
  expect([await ofDay(2, "ABCD"), await ofDay(3)]).toEqual([[], []]);
});
