import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { changeMember, findMember } from "../../../lib/features/members/members.ts";
import { useVenue } from "../../support/api.ts";
import { at } from "../../support/pipeline.ts";
import { breakOf, fileOf, matchingOrders, order, report, rowsOf, runAccepted } from "./trades-and-reports.ts";

const venue = useVenue();
const nets = async (query = "", caller = venue.operator) =>
  rowsOf(await report(caller, "obligations", query), "account shares money settlementDate");
const records = async (...asked) => parse(await fileOf(...asked), { columns: true });

describe("netting (4618, 11320)", () => {
  it("leaves each member one figure of shares and one of money, due in two business days", async () => {
    await runAccepted(
      venue,
      matchingOrders("ABCD", "WXYZ", 300, "10.00"),
      matchingOrders("ECNX", "ABCD", 100, "10.05"),
    );
    expect(await nets()).toEqual([
      "ABCD 200 -1995.00 2026-03-04",
      "ECNX 100 -1005.00 2026-03-04",
      "WXYZ -300 3000.00 2026-03-04",
    ]);
    expect(await nets("", venue.ECNX)).toEqual(["ECNX 100 -1005.00 2026-03-04"]);
  });

  it("counts no weekend, holiday or closure, even one declared before the symbol's first order", async () => {
    await runAccepted(venue, { type: "closure", date: "2026-04-06" });
    await venue.moveClock("2026-04-01 10:00");
    await runAccepted(venue, matchingOrders("ABCD", "WXYZ", 100, "10.00"));
    expect(await nets("mpid=ABCD")).toEqual(["ABCD 100 -1000.00 2026-04-07"]);
  });

  it("takes three days under the 2006 edition", async () => {
    await runAccepted(venue, { type: "list", symbol: "OLD", rulebook: "2006" });
    await runAccepted(venue, matchingOrders("ABCD", "WXYZ", 100, "10.00", { symbol: "OLD" }));
    expect(await nets("mpid=ABCD")).toEqual(["ABCD 100 -1000.00 2026-03-05"]);
  });

  it("nets two trade dates that a shorter cycle brings to one settlement date", async () => {
    await runAccepted(venue, matchingOrders("ABCD", "WXYZ", 300, "10.00"));
    await venue.operator.post("/v1/admin/clearing/schedule", { settlementDays: { 2020: 1 } });
    await venue.moveClock("2026-03-03 10:00");
    await runAccepted(venue, matchingOrders("WXYZ", "ABCD", 100, "10.10"));
    expect(await nets("mpid=ABCD&date=2026-03-02")).toEqual(["ABCD 300 -3000.00 2026-03-04"]);
    expect(await nets("mpid=ABCD&settlementDate=2026-03-04")).toEqual(["ABCD 200 -1990.00 2026-03-04"]);
  });

  it("clears routed fills and error positions against the routing broker", async () => {
    await runAccepted(
      venue,
      { type: "awayMarket", symbol: "AAPL", venue: "PCX", linked: true },
      { type: "awayQuote", symbol: "AAPL", venue: "PCX", ask: "10.02", askSize: 500 },
      order("ABCD", "b", "buy", 500, "10.02", { route: "SCAN" }),
      { type: "routeReport", symbol: "AAPL", routeId: 1, executed: 100, price: "10.02", done: false },
    );
    await venue.moveClock("10:01");
    await runAccepted(venue, { type: "routeReport", symbol: "AAPL", routeId: 1, executed: 300, price: "10.02" });
    expect(await nets()).toEqual([
      "ABCD 100 -1002.00 2026-03-04",
      "broker:PCX -300 3006.00 2026-03-04",
      "broker:error 200 -2004.00 2026-03-04",
    ]);
    expect(rowsOf(await report(venue.ABCD, "trades"), "quantity venue liquidity fee")).toEqual(["100 PCX routed 0.30"]);
    expect(rowsOf(await records(venue.operator, "firm=broker"), "record account")).toHaveLength(5);
  });

  it("takes out a trade that is broken on a later day, and reports it in that day's file", async () => {
    const [first] = await runAccepted(
      venue,
      matchingOrders("ABCD", "WXYZ", 300, "10.00"),
      matchingOrders("ABCD", "WXYZ", 100, "10.01"),
    );
    expect(await nets("mpid=ABCD")).toEqual(["ABCD 400 -4001.00 2026-03-04"]);
    await venue.moveClock("2026-03-03 10:00");
    await runAccepted(venue, breakOf(first));
    expect(await nets("mpid=ABCD&date=2026-03-02")).toEqual(["ABCD 100 -1001.00 2026-03-04"]);
    expect(await report(venue.ABCD, "fees", "date=2026-03-02")).toMatchObject([{ total: "0.30" }]);
    expect(rowsOf(await report(venue.ABCD, "trades", "date=2026-03-02"), "tradeId status fee")).toEqual([
      "1 broken 0.00",
      "2 lockedIn 0.30",
    ]);
    expect(rowsOf(await records(venue.ABCD), "record tradeId status")).toEqual(["trade 1 reversal"]);
  });

  it("gives the same rows in pages of one", async () => {
    for (const symbol of ["AAPL", "ABR$D"]) {
      await runAccepted(
        venue,
        matchingOrders("ABCD", "WXYZ", 100, "10.00", { symbol }),
        matchingOrders("ECNX", "WXYZ", 100, "10.00", { symbol }),
      );
    }
    for (const name of ["obligations", "trades"]) {
      const rows = [];
      for (let after = ""; after !== null; ) {
        const { body } = await venue.operator.get(`/v1/clearing/${name}?limit=1${after}`);
        rows.push(...body[name]);
        after = body.next && `&after=${body.next}`;
      }
      expect(rows).toEqual(await report(venue.operator, name));
      expect((await venue.operator.get(`/v1/clearing/${name}?after=nonsense`)).status).toBe(400);
    }
  });

  it("answers 503 when the time to post the journal has run out", async () => {
    await runAccepted(venue, matchingOrders("ABCD", "WXYZ", 100, "10.00"));
    await nets();
    await runAccepted(venue, matchingOrders("ABCD", "WXYZ", 100, "10.00"));
    venue.restart({ memberMillis: -1_000, operatorMillis: 10_000 });
    expect((await venue.ABCD.get("/v1/clearing/fees")).body).toMatchObject({ status: 503, reason: "ledgerBehind" });
    venue.restart();
    expect(await nets("mpid=ABCD")).toEqual(["ABCD 200 -2000.00 2026-03-04"]);
  });
});

describe("a clearing firm", () => {
  async function introduce() {
    const member = { mpid: "INTR", role: "orderEntry", clearingFirm: "ECNX" };
    return venue.client((await venue.operator.post("/v1/admin/members", member)).body.key);
  }

  it("gets a file of its members' trades, nets and fees, in which text stays text", async () => {
    await introduce();
    await runAccepted(venue, order("INTR", "=1+1", "buy", 100, "10.00"), order("WXYZ", "s", "sell", 100, "10.00"));
    expect(await records(venue.ECNX)).toMatchObject([
      { record: "trade", clearingFirm: "ECNX", account: "INTR", clientOrderId: "'=1+1", contra: "", fee: "-0.20" },
      { record: "net", account: "INTR", shares: "100", money: "-1000.00", settlementDate: "2026-03-04" },
      { record: "fee", account: "INTR", item: "addedDisplayed", fee: "-0.20" },
    ]);
    expect(await fileOf(venue.operator, "firm=ECNX")).toBe(await fileOf(venue.ECNX));
  });

  it("is the only other member that reads them", async () => {
    const introduced = await introduce();
    const reasonOf = async (caller, url) => (await caller.get(`/v1/clearing/${url}`)).body.reason;
    expect(await reasonOf(venue.ECNX, "fees?mpid=INTR")).toBeUndefined();
    expect(await reasonOf(venue.ABCD, "fees?mpid=INTR")).toBe("notYourAccount");
    expect(await reasonOf(introduced, "file?firm=ECNX")).toBe("notYourAccount");
    expect(await reasonOf(introduced, "file")).toBe("notClearingFirm");
  });

  it("keeps the trades that were made before its member left it", async () => {
    const introduced = await introduce();
    await runAccepted(venue, matchingOrders("INTR", "WXYZ", 300, "10.00"));
    await venue.moveClock("11:00");
    const moved = { clearingFirm: "ABCD", formerClearing: [{ clearingFirm: "ECNX", until: at(11) }] };
    const change = { by: "test", action: "clearingChanged", detail: {} };
    await changeMember(venue.services, await findMember(venue.services, "INTR"), change, (was) => ({
      ...was,
      ...moved,
    }));
    await runAccepted(venue, matchingOrders("INTR", "WXYZ", 100, "10.00"));
    const seenBy = async (caller) => rowsOf(await report(caller, "obligations"), "clearingFirm shares");
    expect([await seenBy(venue.ECNX), await seenBy(venue.ABCD)]).toEqual([["ECNX 300"], ["ABCD 100"]]);
    expect(await seenBy(introduced)).toEqual(["ABCD 100", "ECNX 300"]);
    expect(rowsOf(await report(venue.ECNX, "trades"), "quantity")).toEqual(["300"]);
    expect(rowsOf(await report(introduced, "fees"), "clearingFirm total")).toEqual(["ABCD 0.30", "ECNX 0.90"]);
  });
});
