import { expect, it } from "vitest";
import { clearingFirmAt, findMember } from "../../../lib/features/members/members.ts";
import { parseInstant } from "../../../lib/protocol/eastern.ts";
import { terms, useVenue } from "../../support/api.ts";

const venue = useVenue();
const QUOTE = { symbol: "AAPL", bid: "9.90", ask: "10.10" };

const admit = (member) => venue.operator.post("/v1/admin/members", member);
const memberPath = (mpid, subpath) => `/v1/admin/members/${mpid}/${subpath}`;
const book = async () => (await venue.nobody.get("/v1/symbols/AAPL/book")).body;
const reasonOf = async (answer) => (await answer).body.reason;

it("suspends all of a firm's MPIDs: orders are cancelled, new ones are refused, and cancels and reads work (4621)", async () => {
  const second = venue.client((await admit({ mpid: "ABCE", role: "orderEntry", firm: "ABCD" })).body.key);
  await venue.ABCD.post("/v1/quotes", QUOTE);
  await second.order("b", "buy", { price: "9.80" });
  const suspended = await venue.operator.post(memberPath("ABCE", "suspension"), { reason: "unpaid fees" });
  expect(suspended.body).toMatchObject({ firm: "ABCD", suspension: { reason: "unpaid fees" } });
  expect(await book()).toMatchObject({ bids: [], asks: [] });
  expect((await second.order("c", "buy")).body).toMatchObject({ status: 422, reason: "memberSuspended", rule: "4621" });
  expect(await reasonOf(venue.ABCD.post("/v1/quotes", QUOTE))).toBe("memberSuspended");
  expect((await second.delete("/v1/orders")).status).toBe(200);
  expect((await second.get("/v1/orders/AAPL/b")).body.order.cancelReason).toBe("memberSuspended");
  expect((await venue.nobody.get("/v1/symbols/AAPL/market-makers")).body.marketMakers).toMatchObject([
    { mpid: "ABCD", standing: "suspended" },
  ]);

  await venue.operator.delete(memberPath("ABCD", "suspension"));
  expect((await second.order("c", "buy", { price: "9.00" })).status).toBe(201);
  expect((await venue.ABCD.post("/v1/quotes", QUOTE)).status).toBe(200);
});

it("cancels the GTC orders of a firm that is suspended overnight", async () => {
  await venue.WXYZ.order("b", "buy", { timeInForce: "SGTC" });
  await venue.moveClock("21:00");
  await venue.operator.post(memberPath("WXYZ", "suspension"), { reason: "net capital" });
  expect((await venue.WXYZ.get("/v1/orders/AAPL/b")).body.order.status).toBe("cancelled");
});

it("gives a suspended member's retry its first answer, and each refusal its place in a batch", async () => {
  await venue.WXYZ.order("b", "buy");
  await venue.operator.post(memberPath("WXYZ", "suspension"), { reason: "net capital" });
  expect((await venue.WXYZ.order("b", "buy")).status).toBe(200);
  const commands = [terms("new", "buy"), terms("b", "buy"), { type: "cancel", symbol: "AAPL", clientOrderId: "none" }];
  const { results } = (await venue.WXYZ.post("/v1/orders/batch", { commands })).body;
  expect(results.map(({ status }) => status)).toEqual([422, 200, 404]);
  expect((await book()).bids).toEqual([]);
});

it("blocks a firm while nobody clears for it, and remembers who did (4618, 4619(d))", async () => {
  await venue.operator.post(memberPath("ABCD", "clearing"), { clearingFirm: "WXYZ" });
  await venue.ABCD.post("/v1/quotes", QUOTE);
  await venue.moveClock("11:00");
  expect((await venue.operator.delete(memberPath("ABCD", "clearing"))).body.clearingFirm).toBe(null);
  expect((await book()).bids).toEqual([]);
  expect(await reasonOf(venue.ABCD.order("b", "buy"))).toBe("noClearingFirm");
  await venue.operator.post(memberPath("ABCD", "clearing"), { clearingFirm: "ECNX" });
  expect((await venue.ABCD.post("/v1/quotes", QUOTE)).status).toBe(200);
  const member = await findMember(venue.services, "ABCD");
  const clearedAt = (time) => clearingFirmAt(member, parseInstant(`2026-03-02 ${time}`, 0));
  expect(["09:00", "10:30", "11:00"].map(clearedAt)).toEqual(["ABCD", "WXYZ", "ECNX"]);

  await venue.operator.delete(memberPath("ABCD", "clearing?voluntary=true"));
  await venue.operator.post(memberPath("ABCD", "clearing"), { clearingFirm: "ABCD" });
  expect(await reasonOf(venue.ABCD.post("/v1/quotes", QUOTE))).toBe("waitingTime");
});

it("lets only a firm that clears for itself clear for others, and shows it those firms", async () => {
  await venue.operator.post(memberPath("ABCD", "clearing"), { clearingFirm: "WXYZ" });
  expect(await reasonOf(admit({ mpid: "NEWM", role: "ecn", clearingFirm: "ABCD" }))).toBe("notClearingMember");
  expect(await reasonOf(venue.operator.delete(memberPath("WXYZ", "clearing")))).toBe("hasCorrespondents");
  await admit({ mpid: "ABCE", role: "marketMaker", firm: "ABCD" });
  expect((await findMember(venue.services, "ABCE")).clearingFirm).toBe("WXYZ");
  const seenBy = async (who) => (await venue[who].get("/v1/firms")).body.firms.map(({ firm }) => firm);
  expect([await seenBy("WXYZ"), await seenBy("ABCD")]).toEqual([["ABCD", "WXYZ"], ["ABCD"]]);
});

it("lets a Supplemental MPID quote only while its Primary does (4613(a)(2)(J))", async () => {
  const second = venue.client((await admit({ mpid: "ABCE", role: "marketMaker", firm: "ABCD" })).body.key);
  expect(await reasonOf(second.post("/v1/quotes", QUOTE))).toBe("primaryNotActive");
  await venue.ABCD.post("/v1/quotes", QUOTE);
  expect((await second.post("/v1/quotes", QUOTE)).status).toBe(200);
  expect(await reasonOf(second.post("/v1/registrations/AAPL", { action: "terminate" }))).toBe("supplementalMpid");
  await venue.ABCD.post("/v1/registrations/AAPL", { action: "terminate" });
  expect(await book()).toMatchObject({ bids: [], asks: [] });
});
