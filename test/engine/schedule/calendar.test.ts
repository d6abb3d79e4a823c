import { describe, expect, it } from "vitest";
import { closesEarly, isHoliday, isWeekend } from "../../../lib/engine/schedule/holidays.ts";
import { dayOf, formatDay } from "../../../lib/engine/time.ts";
import { parseDay } from "../../../lib/protocol/eastern.ts";
import { as, clockOf, lasting, marketAt, stampOf } from "../support/market.ts";

const weekdaysOf = (year) =>
  Array.from({ length: dayOf(year + 1, 1, 1) - dayOf(year, 1, 1) }, (_, index) => dayOf(year, 1, 1) + index).filter(
    (day) => !isWeekend(day),
  );
const written = (days) => days.map((day) => formatDay(day).slice(5)).join(" ");
const phases = (market, symbol = "ABCD") =>
  market
    .all("status")
    .filter((status) => status.symbol === symbol)
    .map((status) => `${stampOf(status)} ${status.phase}`);
const phasesOn = (market, date, symbol = "ABCD") =>
  phases(market, symbol).flatMap((line) => (line.startsWith(date) ? line.slice(11) : []));
const forAll = (market, closure) => market.send("closure", { symbol: undefined, ...closure });

const FULL_DAY = ["04:00:00 preMarket", "09:30:00 marketHours", "16:00:00 postMarket", "20:00:00 closed"];
const SHORT_DAY = ["04:00:00 preMarket", "09:30:00 marketHours", "13:00:00 postMarket", "17:00:00 closed"];

describe("holidays", () => {
  it.each([
    [1997, "01-01 02-17 03-28 05-26 07-04 09-01 11-27 12-25", "07-03 11-28 12-24"],
    [2020, "01-01 01-20 02-17 04-10 05-25 07-03 09-07 11-26 12-25", "11-27 12-24"],
    [2021, "01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24", "11-26"],
    [2022, "01-17 02-21 04-15 05-30 06-20 07-04 09-05 11-24 12-26", "11-25"],
    [2023, "01-02 01-16 02-20 04-07 05-29 06-19 07-04 09-04 11-23 12-25", "07-03 11-24"],
    [2024, "01-01 01-15 02-19 03-29 05-27 06-19 07-04 09-02 11-28 12-25", "07-03 11-29 12-24"],
    [2026, "01-01 01-19 02-16 04-03 05-25 06-19 07-03 09-07 11-26 12-25", "11-27 12-24"],
    [2027, "01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 11-25 12-24", "11-26"],
  ])("of %i, with its early closes", (year, holidays, earlyCloses) => {
    expect(written(weekdaysOf(year).filter(isHoliday))).toBe(holidays);
    expect(written(weekdaysOf(year).filter((day) => !isHoliday(day) && closesEarly(day)))).toBe(earlyCloses);
  });

  // 1954, 1981, 2049 and 2076 need the epact's corrections. 2038 and 2285 are the latest and earliest possible.
  it.each(
    `1954-04-16 1981-04-17 2000-04-21 2004-04-09 2005-03-25 2006-04-14 2008-03-21 2011-04-22 2016-03-25 2018-03-30
    2019-04-19 2025-04-18 2038-04-23 2049-04-16 2076-04-17 2100-03-26 2285-03-20`.split(/\s+/),
  )("have Good Friday alone in the spring, on %s", (date) => {
    const spring = weekdaysOf(Number(date.slice(0, 4))).filter((day) => /-0[34]-/.test(formatDay(day)));
    expect(spring.filter(isHoliday).map(formatDay)).toEqual([date]);
  });

  it("take no orders, and carry a GTC order over", () => {
    const market = marketAt("2026-04-02 10:00:00").buy("gtc", 100, "10.00", lasting("MGTC"));
    market
      .at("2026-04-03 10:00:00")
      .sell("friday", 100, "10.00")
      .at("2026-04-06 10:00:00")
      .sell("monday", 100, "10.00");
    expect(phasesOn(market, "2026-04-03")).toEqual([]);
    expect(market.all("rejected")).toMatchObject([{ clientOrderId: "friday" }]);
    expect(market.trades()).toEqual(["gtc/monday 100 @ 10.00"]);
  });
});

describe("an early close", () => {
  const friday = () => marketAt("2026-11-27 10:00:00").buy("bid", 100, "9.99").sell("offer", 100, "10.01");
  const paired = () => friday().buy("b", 300, "10.00", as("LOC")).sell("s", 300, "10.00", as("LOC"));

  it("moves the cross, the expiries and the end of system hours", () => {
    const market = paired().buy("mday", 100, "9.00", lasting("MDAY")).buy("sday", 100, "9.00", lasting("SDAY"));
    market.at("23:00:00");
    const expiry = (id) => clockOf(market.all("cancelled").find(({ clientOrderId }) => clientOrderId === id));
    expect(market.crosses()).toEqual(["close 300 @ 10.00 at 13:00:00"]);
    expect([expiry("mday"), expiry("sday")]).toEqual(["13:00:00", "17:00:00"]);
    expect(phasesOn(market, "2026-11-27").slice(-2)).toEqual(SHORT_DAY.slice(-2));
  });

  it.each([
    ["MOC", null, "12:54:59.999", "12:55:00"],
    ["LOC", "10.00", "12:57:59.999", "12:58:00"],
    ["IO", "10.00", "12:59:59.999", "13:00:00"],
  ])("moves the last entry of %s", (type, price, inTime, late) => {
    const market = paired().at(inTime).buy("inTime", 100, price, as(type)).at(late).buy("late", 100, price, as(type));
    expect(market.rejections()).toEqual(["late tooLateForCross"]);
  });

  it("moves the freeze to 12:50, and the last correction to 12:58", () => {
    const market = paired()
      .buy("early", 100, null, as("MOC"))
      .at("12:49:59.999")
      .cancel("early")
      .at("12:50:00")
      .cancel("b");
    market.at("12:57:59.999").cancel("s", { errorCorrection: true });
    market.at("12:58:00").cancel("b", { errorCorrection: true });
    expect(market.all("cancelled").map(clockOf)).toEqual(["12:49:59", "12:57:59"]);
    expect(market.rejections()).toEqual(["b frozenForCross", "b frozenForCross"]);
  });

  it.each(["2020", "2006", "2004"])("gives the %s edition's indicators three hours sooner", (rulebook) => {
    const indicators = (date) =>
      marketAt(`${date} 10:00:00`, { rulebook })
        .buy("b", 300, null, as("MOC"))
        .sell("s", 300, "10.00", as("LOC"))
        .at("23:00:00")
        .all("imbalance")
        .map(clockOf);
    const usual = indicators("2026-11-25");
    expect(usual[0]).toBe("15:50:00");
    expect(indicators("2026-11-27")).toEqual(usual.map((time) => time.replace(/^15/, "12")));
  });

  it.each([
    ["12:25:00", true],
    ["12:25:00.001", false],
  ])("moves the circuit breaker's last halt (4121(b)(i)): at %s, %s", (at, halts) => {
    expect(friday().send("circuitBreaker", { at, level: 1 }).last("circuitBreaker")).toMatchObject({ halts });
  });
});

describe("the operator's closures", () => {
  const monday = () => marketAt("2026-03-02 10:00:00");

  it("close a day or shorten it, also for a symbol listed later", () => {
    const market = forAll(forAll(monday(), { date: "2026-03-03" }), { date: "2026-03-04", marketClose: "13:00:00" });
    market.send("list", { symbol: "LATE" }).send("book", { symbol: "AUTO" }).at("2026-03-05 23:00:00");
    for (const symbol of ["ABCD", "LATE", "AUTO"]) {
      const days = ["03", "04", "05"].map((day) => phasesOn(market, `2026-03-${day}`, symbol));
      expect(days).toEqual([[], SHORT_DAY, FULL_DAY]);
    }
  });

  it("can be for one symbol, and can be lifted", () => {
    const market = monday().send("list", { symbol: "OPEN" });
    market.send("closure", { date: "2026-03-03" }).send("closure", { date: "2026-03-04" });
    market.send("closure", { date: "2026-03-04", lifted: true }).at("2026-03-04 23:00:00");
    expect([phasesOn(market, "2026-03-03"), phasesOn(market, "2026-03-04")]).toEqual([[], FULL_DAY]);
    expect(phasesOn(market, "2026-03-03", "OPEN")).toEqual(FULL_DAY);
  });

  it("can bring today's close forward", () => {
    const market = monday().buy("b", 100, null, as("MOC")).sell("s", 100, "10.00", as("LOC"));
    forAll(market, { date: "2026-03-02", marketClose: "11:00:00" }).at("23:00:00");
    expect(market.crosses()).toEqual(["close 100 @ 10.00 at 11:00:00"]);
    expect(clockOf(market.all("imbalance")[0])).toBe("10:50:00");
  });

  it.each([
    [{ date: "2026-02-27" }, "is past"],
    [{ date: "2026-03-02" }, "too late"],
    [{ date: "2026-03-02", marketClose: "09:45:00" }, "too late"],
    [{ date: "2026-03-03", marketClose: "09:30:00" }, "within market hours"],
    [{ date: "2026-03-03", marketClose: "16:00:00" }, "within market hours"],
  ])("refuse %j", (closure, cause) => {
    const market = forAll(monday(), closure).at("2026-03-03 23:00:00");
    expect(market.all("rejected")).toMatchObject([
      { reason: "invalidClosure", message: expect.stringContaining(cause) },
    ]);
    expect(phasesOn(market, "2026-03-03")).toEqual(FULL_DAY);
  });

  it("keep a closed day closed for later symbols when a change to it is refused", () => {
    const market = forAll(forAll(monday(), { date: "2026-03-03" }), { date: "2026-03-03", marketClose: "17:00:00" });
    market.send("list", { symbol: "LATE" }).at("2026-03-03 23:00:00");
    expect([phasesOn(market, "2026-03-03"), phasesOn(market, "2026-03-03", "LATE")]).toEqual([[], []]);
  });
});

describe("a venue's own calendar", () => {
  it("sets the hours, and the crosses and cut-offs follow", () => {
    const calendar = {
      systemOpen: "07:00:00",
      marketOpen: "08:00:00",
      marketClose: "21:00:00",
      systemClose: "22:00:00",
    };
    const market = marketAt("2026-03-02 01:00:00", { calendar }).at("07:57:59");
    market.buy("a", 100, "10.00", as("LOO")).sell("b", 100, "10.00", as("LOO"));
    market.at("07:58:00").buy("late", 100, null, as("MOO"));
    market.at("20:54:59").buy("c", 200, null, as("MOC")).sell("d", 200, "10.00", as("LOC")).at("23:00:00");
    expect(market.rejections()).toEqual(["late tooLateForCross"]);
    expect(market.crosses()).toEqual(["open 100 @ 10.00 at 08:00:00", "close 200 @ 10.00 at 21:00:00"]);
    expect(phases(market).at(-1)).toBe("2026-03-02 22:00:00 closed");
  });

  it.each([
    [{}, [[], SHORT_DAY, []]],
    [{ weekends: true }, [[], SHORT_DAY, FULL_DAY]],
    [{ holidays: false }, [FULL_DAY, FULL_DAY, []]],
  ])("%j decides Thanksgiving and the two days after", (calendar, days) => {
    const market = marketAt("2026-11-25 10:00:00", { calendar }).at("2026-11-29 01:00:00");
    expect(["26", "27", "28"].map((day) => phasesOn(market, `2026-11-${day}`))).toEqual(days);
  });
});

// An MGTC order is interest for each opening cross, so Rule 4752(d)(1) asks for two minutes of indicators a day.
it.each([
  ["SGTC", 0],
  ["MGTC", 120],
])("wakes after a month with its %s orders, and %i indicators a day", (timeInForce, indicators) => {
  const market = marketAt("2026-11-02 10:00:00", { luld: true }).buy("first", 100, "9.99", lasting(timeInForce));
  market.buy("second", 100, "9.99", lasting(timeInForce)).sell("offer", 100, "10.01", lasting("SGTC"));
  const before = market.events.length;
  market.at("2026-12-02 10:00:00");
  const opens = phases(market).filter((line) => line.endsWith("09:30:00 marketHours"));
  expect(opens).toHaveLength(21);
  expect(opens.some((line) => isHoliday(parseDay(line.slice(0, 10))))).toBe(false);
  expect(market.all("imbalance")).toHaveLength(21 * indicators);
  expect(market.events.length - before).toBeLessThanOrEqual(21 * (indicators + 8));
  expect(market.sell("s", 100, "9.99").trades()).toEqual(["first/s 100 @ 9.99"]);
  expect([market.bids(), market.asks()]).toEqual([["second 100 @ 9.99"], ["offer 100 @ 10.01"]]);
});
