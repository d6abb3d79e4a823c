import { expect, it } from "vitest";
import { useVenue } from "../../support/api.ts";

const venue = useVenue({
  symbols: [
    { symbol: "AAPL", previousClose: "10.00" },
    { symbol: "IBM", listingMarket: "NYSE" },
  ],
});

const quote = async (more = {}, who = venue.ABCD) =>
  (await who.post("/v1/quotes", { symbol: "AAPL", bid: "9.90", ask: "10.10", ...more })).body.reason ?? "entered";
const act = async (action, more = {}, symbol = "AAPL") =>
  (await venue.ABCD.post(`/v1/registrations/${symbol}`, { action, ...more })).body;
const operatorAct = async (action, more = {}, mpid = "ABCD") =>
  (await venue.operator.post(`/v1/admin/members/${mpid}/registrations/AAPL`, { action, ...more })).body;
const registration = async () => (await venue.ABCD.get("/v1/registrations?symbol=AAPL")).body.registrations[0];
const makers = async () => (await venue.nobody.get("/v1/symbols/AAPL/market-makers")).body.marketMakers;

it("registers with the first quote, and announces it once (4612(b))", async () => {
  await venue.ABCD.order("plain", "buy", { price: "9.00" });
  expect(await makers()).toEqual([]);
  await quote();
  await quote({ bid: "9.95" });
  expect(await makers()).toMatchObject([{ mpid: "ABCD", standing: "active", bid: "9.95", askSize: 100 }]);
  expect((await venue.events()).filter(({ type }) => type === "marketMaker")).toHaveLength(1);
  expect((await venue.WXYZ.get("/v1/registrations")).body.registrations).toEqual([]);
});

it("lets a registration lapse after five business days without a quote (4612(c))", async () => {
  expect((await act("register")).quoteBy).toBe("2026-03-09");
  await venue.moveClock("2026-03-10 10:00");
  expect(await registration()).toMatchObject({ standing: "withdrawn", eligibleOn: null });
  expect(await quote()).toBe("entered");
});

it("waits 20 business days after a termination, or one in another market's symbol (4620(a))", async () => {
  await quote();
  await act("register", {}, "IBM");
  expect((await act("terminate", {}, "IBM")).eligibleOn).toBe("2026-03-03");
  expect((await act("terminate")).eligibleOn).toBe("2026-03-30");
  expect((await venue.ABCD.order("a", "buy", { attributable: true })).body.reason).toBe("waitingTime");
  expect((await venue.ABCD.order("b", "buy")).status).toBe(201);
  const { events } = (await venue.run({ type: "quote", symbol: "AAPL", mpid: "ABCD", bid: "9.00" })).body;
  expect(events).toMatchObject([{ reason: "roleNotAllowed" }]);
  await venue.moveClock("2026-03-27 10:00");
  expect(await quote()).toBe("waitingTime");
  await venue.moveClock("2026-03-30 10:00");
  expect(await quote()).toBe("entered");
});

it("undoes an accident that is reported within an hour, twice a year (4620(b))", async () => {
  await quote();
  await act("terminate");
  await act("reportAccident");
  await venue.moveClock("12:00");
  expect((await operatorAct("reinstate")).standing).toBe("active");
  await act("terminate");
  expect((await operatorAct("reinstate")).standing).toBe("active");
  await act("terminate");
  expect((await operatorAct("reinstate")).reason).toBe("tooManyReinstatements");
  await venue.moveClock("13:01");
  expect((await act("reportAccident")).reason).toBe("reportedLate");
});

it("excuses a withdrawal for as long as its grounds allow, and takes the quote down (4619)", async () => {
  await quote();
  expect((await act("requestWithdrawal", { grounds: "pendingNews" })).status).toBe(400);
  expect((await act("requestWithdrawal", { grounds: "equipment", through: "2026-03-09" })).reason).toBe(
    "withdrawalTooLong",
  );
  expect((await act("requestWithdrawal", { grounds: "equipment" })).standing).toBe("active");
  expect((await operatorAct("excuse")).excuse).toEqual({ grounds: "equipment", through: "2026-03-06" });
  expect(await makers()).toMatchObject([{ standing: "excused", bid: null, ask: null }]);
  expect(await quote()).toBe("excusedWithdrawal");
  expect((await operatorAct("excuse", { grounds: "legal" })).excuse.through).toBe("2026-04-30");
  await act("resume");
  expect(await quote()).toBe("entered");
});

it("needs a day's notice of a vacation, and terminates one who does not come back (4619(c))", async () => {
  await quote();
  await act("requestWithdrawal", { grounds: "vacation", through: "2026-03-04" });
  expect((await operatorAct("excuse")).reason).toBe("noticeRequired");
  await venue.moveClock("2026-03-03 08:00");
  expect((await operatorAct("excuse")).standing).toBe("excused");
  await venue.moveClock("2026-03-05 09:00");
  expect((await registration()).standing).toBe("excused");
  await venue.moveClock("2026-03-06 09:00");
  expect(await registration()).toMatchObject({ standing: "withdrawn", eligibleOn: "2026-04-06" });
});

it("suspends the right to quote one symbol, which does not cut a waiting time short (4621)", async () => {
  await quote();
  await operatorAct("suspend");
  expect(await quote()).toBe("registrationSuspended");
  expect((await operatorAct("reinstate")).standing).toBe("active");
  await act("terminate");
  await operatorAct("suspend");
  await operatorAct("reinstate");
  expect(await quote()).toBe("waitingTime");
});

it("allows one stabilizing bid, without an offer and beside an independent bid (4614)", async () => {
  const other = venue.client(
    (await venue.operator.post("/v1/admin/members", { mpid: "MAKR", role: "marketMaker" })).body.key,
  );
  await quote();
  expect((await operatorAct("mark", { mode: "stabilizing" })).reason).toBe("noIndependentBid");
  await quote({}, other);
  await operatorAct("mark", { mode: "stabilizing" });
  expect((await operatorAct("mark", { mode: "stabilizing" }, "MAKR")).reason).toBe("alreadyStabilized");
  expect(await quote()).toBe("stabilizingBidOnly");
  expect(await quote({ ask: undefined })).toBe("entered");
  expect((await makers())[0]).toMatchObject({ mpid: "ABCD", mode: "stabilizing", bid: "9.90", ask: null });
});
