import fc from "fast-check";
import { expect, it } from "vitest";
import { matchNumber } from "../../../lib/gateways/ouch/match-numbers.ts";
import { inbound, OuchError, outbound, readInbound } from "../../../lib/gateways/ouch/messages.ts";
import { MARKET_PRICE, normalize, rejectReasonOf, termsOf } from "../../../lib/gateways/ouch/order-terms.ts";
import { enter } from "./trader.ts";

const NOW = { day: 20_514, nanos: 10 * 3_600e9 };
const entry = (more) => normalize(enter("T", "B", 100, 100_000, more), "ALFA");

it("has the lengths that the specification's offsets add up to", () => {
  expect([..."OUXMN"].map(inbound.lengthOf)).toEqual([49, 47, 19, 20, 15]);
  expect([..."SAUCDEBGFJPITMN"].map(outbound.lengthOf)).toEqual([
    10, 66, 80, 28, 37, 40, 32, 45, 41, 24, 23, 23, 36, 28, 23,
  ]);
});

it("takes an Enter Order without its customer type", () => {
  const order = enter("T", "B", 100, 100_000);
  expect(readInbound(inbound.encode(order).subarray(0, 48))).toEqual({ ...order, customerType: "" });
});

it("meets any bytes with its own error, a reject reason or terms", () => {
  const sound = inbound.encode(enter("T", "B", 100, 100_000));
  const corrupted = fc.array(fc.tuple(fc.nat(48), fc.nat(255)), { maxLength: 3 }).map((changes) => {
    const bytes = Buffer.from(sound);
    for (const [at, byte] of changes) bytes[at] = byte;
    return bytes;
  });
  const property = fc.property(fc.oneof(corrupted, fc.uint8Array({ maxLength: 50, size: "max" })), (bytes) => {
    try {
      const message = readInbound(Buffer.from(bytes));
      if (message.type !== "O") return;
      const fields = normalize(message, "ALFA");
      const reason = rejectReasonOf(fields, "ALFA");
      if (reason === undefined) expect(termsOf(fields, {}, NOW).quantity).toBe(message.shares);
      else expect(outbound.encode({ type: "J", nanos: 0, token: fields.token, reason })).toHaveLength(24);
    } catch (error) {
      expect(error).toBeInstanceOf(OuchError);
      expect(error.message).not.toContain("cannot hold");
    }
  });
  fc.assert(property, { seed: 42, numRuns: 2_000 });
});

it.each([
  [{}, { orderType: "priceToComply", timeInForce: "SDAY", price: "10.00", onReprice: "keep" }],
  [
    { timeInForce: 0, iso: "y", minimum: 100 },
    { timeInForce: "SIOC", iso: true, minQuantity: 100 },
  ],
  [{ timeInForce: 99_998 }, { timeInForce: "GTMC" }],
  [{ timeInForce: 90 }, { timeInForce: "SHEX", expireAt: "2026-03-02T10:01:30.000000000-05:00" }],
  [{ timeInForce: 90_000 }, { timeInForce: "SDAY" }],
  [{ timeInForce: 4e9 }, { timeInForce: "SDAY" }],
  [{ display: "m" }, { orderType: "nonDisplayed", peg: "midpoint", midpointTradeNow: true }],
  [{ display: "L" }, { orderType: "postOnly", attributable: true }],
  [{ crossType: "O", price: MARKET_PRICE }, { orderType: "MOO" }],
  [{ crossType: "O", timeInForce: 0 }, { orderType: "LOO" }],
  [
    { crossType: "O", timeInForce: 99_998 },
    { orderType: "priceToComply", cross: "open", timeInForce: "GTMC" },
  ],
  [{ crossType: "C", timeInForce: 99_998 }, { orderType: "LOC" }],
  [{ crossType: "C", display: "I" }, { orderType: "IO" }],
])("reads %j", (fields, terms) => {
  expect(termsOf(entry(fields), {}, NOW)).toMatchObject(terms);
});

it("gives each symbol's trades match numbers of their own", () => {
  const symbols = ["A", "AA", "B", "ZZZZZ", "BRK.A", "BRK.B"];
  const numbers = symbols.flatMap((symbol) => [1, 2, 1e8].map((tradeId) => matchNumber({ symbol, tradeId })));
  expect(new Set(numbers).size).toBe(18);
  expect(numbers.every(Number.isSafeInteger)).toBe(true);
});
