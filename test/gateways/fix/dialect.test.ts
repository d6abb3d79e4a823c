import fc from "fast-check";
import { expect, it } from "vitest";
import { MalformedMessage } from "../../../lib/gateways/fix/codec/errors.ts";
import { Message } from "../../../lib/gateways/fix/codec/message.ts";
import { TAGS } from "../../../lib/gateways/fix/codec/tags.ts";
import { orderTermsOf } from "../../../lib/gateways/fix/dialect/order-terms.ts";
import { requestOf } from "../../../lib/gateways/fix/dialect/requests.ts";
import { Exchange } from "../../../lib/protocol/exchange.ts";
import { fieldsOf } from "./client.ts";

function newOrder(tags) {
  const fields = { ...fieldsOf("35=D|11=A|55=ACME|54=1|38=300|40=2|44=10"), ...fieldsOf(tags) };
  return new Message(
    Object.entries(fields)
      .map(([tag, value]) => `${tag}=${value}\x01`)
      .join(""),
  );
}

const PLAIN = { symbol: "ACME", side: "buy", quantity: 300, price: "10", timeInForce: "MDAY" };
const ON_CROSS = { timeInForce: undefined };

it.each([
  ["", {}],
  ["59=1", { timeInForce: "SDAY" }],
  ["59=3|110=200", { timeInForce: "SIOC", minQuantity: 200 }],
  ["59=6|126=20260302-20:00:00", { timeInForce: "SHEX", expireAt: "2026-03-02T15:00:00.000000000-05:00" }],
  ["54=5|114=N", { side: "sellShort" }],
  ["40=1", { orderType: "market", price: undefined }],
  ["40=1|59=2", { ...ON_CROSS, orderType: "MOO", price: undefined }],
  ["59=2", { ...ON_CROSS, orderType: "LOO" }],
  ["9140=I|9355=O", { ...ON_CROSS, orderType: "OIO" }],
  ["40=5", { ...ON_CROSS, orderType: "MOC", price: undefined }],
  ["40=B", { ...ON_CROSS, orderType: "LOC" }],
  ["59=7|9140=A", { ...ON_CROSS, orderType: "LOC" }],
  ["59=7|9140=I", { ...ON_CROSS, orderType: "IO" }],
  ["59=3|9355=C", { timeInForce: "SIOC", cross: "close" }],
  ["9140=A", { attributable: true }],
  ["9140=N", { orderType: "nonDisplayed" }],
  ["111=0", { orderType: "nonDisplayed" }],
  ["9140=n", { orderType: "nonDisplayed", tradeNow: true }],
  ["9140=L", { orderType: "postOnly", attributable: true }],
  ["18=1 6", { orderType: "postOnly" }],
  ["9140=W|40=P|18=M", { orderType: "midpointPegPostOnly", peg: "midpoint" }],
  ["9140=m|18=N", { orderType: "nonDisplayed", peg: "midpoint", midpointTradeNow: true }],
  ["9355=E|40=P|18=M|9140=N", { orderType: "MELO" }],
  ["9140=B", { orderType: "MELOCB" }],
  ["40=P|18=Q|9140=A", { orderType: "marketMakerPeg", attributable: true }],
  ["40=P|18=R|211=-0.02", { peg: "primary", pegOffset: "-0.02" }],
  ["40=P|18=P|54=2|211=0.02", { side: "sell", peg: "market", pegOffset: "-0.02" }],
  ["18=f B", { iso: true, tradeNow: true }],
  ["38=900|111=300|8020=100", { quantity: 900, displayQuantity: 300, displayRange: 100 }],
  ["9392=9.98", { price: "9.98", discretionPrice: "10" }],
  ["40=P|9391=R|18=M", { price: undefined, peg: "primary", discretionPeg: "midpoint", discretionPrice: "10" }],
  ["388=0|389=0.03", { discretionPrice: "10.03" }],
  ["76=QTFY", { route: "TFTY", bookFirst: true }],
  ["76=ESCN|59=5", { route: "SCAN", activateAt: "08:00:00", timeInForce: "SDAY" }],
  ["76=ISBX|59=3", { route: "DIRECTED", destination: "BX", timeInForce: "SIOC" }],
])("reads %s as an order that the engine accepts", (tags, more) => {
  const terms = orderTermsOf(newOrder(tags));
  expect(terms).toEqual({ ...PLAIN, ...more });

  const exchange = new Exchange();
  const at = terms.orderType?.match(/OO|OIO/) || terms.activateAt ? "2026-03-02 07:30" : "2026-03-02 10:00";
  exchange.apply({ type: "list", symbol: "ACME", previousClose: "10.00", at });
  exchange.apply({
    type: "awayQuote",
    symbol: "ACME",
    venue: "BX",
    bid: "9.99",
    bidSize: 100,
    ask: "10.03",
    askSize: 100,
  });
  const events = exchange.apply({ type: "order", mpid: "MAKR", role: "marketMaker", clientOrderId: "A", ...terms });
  expect(events[0], events[0].message).toMatchObject({ type: "accepted" });
});

it.each([
  ["40=3|99=9", "OrdType (40) must be one of 1, 2, 5, B, P"],
  ["40=P", "needs a peg"],
  ["54=8", "Side (54) must be one of"],
  ["38=1.5", "whole number of shares"],
  ["44=-1", "must be a price"],
  ["59=4", "fill or kill"],
  ["59=E", "Extended Trading Close"],
  ["59=6", "ExpireTime (126) is required"],
  ["59=2|9355=C", "one cross"],
  ["9140=I", "one cross"],
  ["18=G", "all-or-none"],
  ["18=I", "INAV"],
  ["18=M R", "two pegs"],
  ["9140=Q", "Retail Price Improvement"],
  ["9140=constructor", "must be one of"],
  ["114=Y", "must be N"],
  ["76=MOON", "no strategy or market"],
])("rejects %s", (tags, cause) => {
  expect(() => orderTermsOf(newOrder(tags))).toThrow(cause);
});

it("makes a request or a Reject of any order", () => {
  const tag = fc.constantFrom(...Object.values(TAGS).filter((number) => number !== 35));
  const value = fc.oneof(
    fc.constantFrom(..."0 1 2 6 7 M P N I E -5 .5 1e9 99991231-23:59:59 __proto__".split(" ")),
    fc.string(),
  );
  const context = {
    mpid: "ALFA",
    portSettings: {},
    isDisabled: false,
    pendingReplaces: new Map(),
    order: () => undefined,
  };
  const holds = (fields) => {
    try {
      const { type } = requestOf(newOrder(fields.map((field) => field.join("=")).join("|")), context);
      expect(["enter", "aside"]).toContain(type);
    } catch (error) {
      expect(error).toBeInstanceOf(MalformedMessage);
    }
  };
  fc.assert(fc.property(fc.array(fc.tuple(tag, value), { maxLength: 6 }), holds), { seed: 4, numRuns: 3_000 });
});
