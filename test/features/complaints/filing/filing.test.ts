import { expect, it } from "vitest";
import { useVenue } from "../../../support/api.ts";
import { complaintSteps } from "../complaint-steps.ts";

const SYMBOLS = ["AAPL", "B", "C", "D", "E"];
const venue = useVenue({ symbols: SYMBOLS.map((symbol) => ({ symbol, previousClose: "10.00", luld: false })) });
const { trade, file, complain, rule, move, seenBy, broken } = complaintSteps(venue);

it("gives the contra party notice, and names neither side to the other (11890(a)(2), 4760)", async () => {
  const id = await complain();
  const [own, contra] = [await seenBy("WXYZ", id), await seenBy("ABCD", id)];
  expect(contra.body).toMatchObject({ filedBy: "contra", statements: [{ by: "contra", text: "A slip" }] });
  expect(contra.body.trades).toMatchObject([{ referencePrice: "10.00", guidelinePercent: 10, sell: { mpid: "ABCD" } }]);
  expect(contra.text).not.toContain("WXYZ");
  expect(own.text).not.toContain("ABCD");
  expect((await seenBy("ECNX", id)).status).toBe(404);
  expect((await file([2], {}, "ECNX")).reason).toBe("unknownTrade");
  expect((await file([2])).reason).toBe("alreadyFiled");

  const within = await complain("10.99");
  expect((await seenBy("ABCD", within)).status).toBe(404);
  expect((await rule(within, "break")).reason).toBe("withinGuideline");
  expect((await rule(within, "break", { referencePrice: "9.90" })).status).toBe("ruled");
  expect((await seenBy("ABCD", within)).body.mayAppeal).toBe(true);
});

it("measures a whole sweep from the consolidated last sale before it", async () => {
  const order = (mpid, side, price, quantity) => ({
    type: "order",
    symbol: "AAPL",
    mpid,
    clientOrderId: price,
    side,
    price,
    quantity,
  });
  await venue.run(
    { type: "awayTrade", symbol: "AAPL", venue: "NYSE", price: "9.50", quantity: 100 },
    order("ABCD", "sell", "10.30", 100),
    order("ECNX", "sell", "10.50", 100),
    order("WXYZ", "buy", "10.50", 200),
  );
  expect((await file([2])).trades).toMatchObject([{ referencePrice: "9.50", meetsGuideline: true }]);
});

it("allows 30 minutes, and 60 for a routed order or an outlier (11890(a)(2)(A))", async () => {
  for (const price of ["11.00", "12.10", "13.40", "20.00", "22.00"]) await trade(price);
  await venue.moveClock("10:30");
  expect((await file([1])).ground).toBe("timely");
  await venue.moveClock("10:45");
  expect((await file([2])).reason).toBe("tooLateToComplain");
  expect((await file([2], { participantFiledAt: "10:31" })).reason).toBe("tooLateToComplain");
  expect((await file([2], { participantFiledAt: "10:14" })).reason).toBe("tooLateToComplain");
  expect((await file([2], { participantFiledAt: "10:15" })).ground).toBe("routed");
  expect((await file([3], { breaches52WeekRange: true })).ground).toBe("outlier");
  expect((await rule((await file([4])).complaintId, "decline")).status).toBe("declined");
  await venue.moveClock("11:00:01");
  expect((await file([5], { breaches52WeekRange: true })).reason).toBe("tooLateToComplain");
});

it("counts a multi-stock event from the filings, and widens a leveraged product's guideline", async () => {
  await venue.operator.post("/v1/admin/symbols/AAPL/leverage", { leverage: 3 });
  const first = await complain();
  expect((await seenBy("WXYZ", first)).body.trades).toMatchObject([{ guidelinePercent: 30, notified: false }]);
  for (const symbol of SYMBOLS.slice(1)) await complain("12.00", symbol);
  expect((await seenBy("ABCD", first)).body).toMatchObject({ securities: 5, trades: [{ guidelinePercent: 10 }] });
  const wide = { securities: 20, referencePrice: "9.00" };
  expect((await rule(first, "stand", wide)).reason).toBe("mustBreak");
  expect((await rule(first, "break", wide)).status).toBe("final");
});

it("lets the operator act on each of its grounds until the next open (11890(b), (g) to (i))", async () => {
  await trade("10.00");
  await venue.moveClock("10:05");
  for (const price of ["10.60", "11.00", "10.20"]) await trade(price);
  const period = { from: "10:05", to: "10:06", final: true };
  expect((await move(period)).trades).toMatchObject([{ tradeId: 3 }]);
  expect((await move({ ...period, ground: "malfunction", guidelinePercent: 5 })).trades).toMatchObject([
    { tradeId: 2 },
  ]);
  expect(await broken()).toEqual([3, 2]);
  expect((await move({ ground: "priceBands", tradeIds: [4] })).reason).toBe("withinBands");
  expect((await move({ ground: "halt", tradeIds: [4] })).status).toBe("ruled");
  await venue.moveClock("2026-03-03 09:31");
  await trade("10.00");
  expect((await move({ ground: "halt", tradeIds: [1] })).reason).toBe("tooLateToAct");
  expect((await move({ ground: "multiDay", tradeIds: [1, 5] })).trades).toHaveLength(2);
});

it("does not review the cross that ends a pause (11890(a)(1))", async () => {
  const order = { type: "order", symbol: "BAND", clientOrderId: "x", quantity: 100, price: "10.00" };
  await venue.run(
    { type: "list", symbol: "BAND", previousClose: "10.00", luld: true },
    { type: "bands", symbol: "BAND", lower: "9.00", upper: "10.00" },
    { ...order, mpid: "WXYZ", side: "buy" },
    { type: "halt", symbol: "BAND", reason: "volatility" },
    { ...order, mpid: "ABCD", side: "sell" },
    { type: "resume", symbol: "BAND", force: true },
  );
  expect((await file([1], { symbol: "BAND" })).reason).toBe("haltAuction");
});
