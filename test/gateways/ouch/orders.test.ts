import { expect, it } from "vitest";
import { MARKET_PRICE } from "../../../lib/gateways/ouch/order-terms.ts";
import { eventually } from "../support.ts";
import { cancel, enter, ouchVenue, replace } from "./trader.ts";

const TEN = 100_000;
const AWAY = {
  type: "awayQuote",
  symbol: "ACME",
  venue: "NYSE",
  bid: "9.90",
  bidSize: 100,
  ask: "10.10",
  askSize: 100,
};
const A = { type: "A" };

it("trades, and counts a chain's executions in each replace and cancel", async () => {
  const { trader, breakFirstTrade } = await ouchVenue();
  const [alfa, beta] = [await trader("ALFA"), await trader("BETA")];
  alfa.send(enter("one", "B", 500, TEN, { capacity: "?" }), enter("one", "B", 900, TEN));
  await alfa.expectNext({
    type: "A",
    token: "one",
    shares: 500,
    firm: "ALFA",
    capacity: "O",
    state: "L",
    nanos: 36_000e9,
  });
  beta.send(enter("one", "T", 100, TEN, { timeInForce: 0 }));
  const [, { match }] = await beta.expectNext(A, { type: "E", shares: 100, price: TEN, liquidity: "R" });
  await alfa.expectNext({ type: "E", token: "one", liquidity: "A", match });

  alfa.send(replace("one", "two", 500, 100_100), replace("two", "three", 600, 100_100, { display: "N" }));
  await alfa.expectNext(
    { type: "U", token: "two", previousToken: "one", shares: 400, price: 100_100 },
    { type: "U", token: "three", previousToken: "two", shares: 500, display: "N" },
  );
  alfa.send(cancel("one"), cancel("three", 300), cancel("three", 300), replace("three", "four", 1_000_000, TEN));
  await alfa.expectNext(
    { type: "C", token: "three", shares: 300, reason: "U" },
    { type: "C", shares: 200, reason: "U" },
  );
  alfa.send(cancel("three"), replace("three", "four", 100, TEN), enter("four", "B", 100, TEN, { timeInForce: 0 }));
  await alfa.expectNext({ type: "A", token: "four" }, { type: "C", shares: 100, reason: "I" });

  await breakFirstTrade("consent");
  await alfa.expectNext({ type: "B", token: "one", match, reason: "C" });
});

it("keeps an order's place through a Modify, and not through a Replace", async () => {
  const alfa = await (await ouchVenue()).trader("ALFA");
  alfa.send(enter("a", "S", 300, TEN), enter("b", "S", 300, TEN), enter("c", "S", 300, TEN));
  alfa.send(replace("a", "a2", 200, TEN), { type: "M", token: "b", side: "B", shares: 100 });
  alfa.send({ type: "M", token: "b", side: "T", shares: 100 });
  await alfa.expectNext(
    A,
    A,
    A,
    { type: "U", token: "a2", shares: 200 },
    { type: "M", token: "b", side: "T", shares: 100 },
  );
  alfa.send(enter("buy", "B", 600, TEN));
  await alfa.expectNext(A, ...Array(6).fill({ type: "E" }));
  expect(
    alfa
      .all()
      .filter(({ liquidity }) => liquidity === "A")
      .map(({ token }) => token),
  ).toEqual(["b", "c", "a2"]);
});

it("rejects in order, with the reason's code, and uses up the token", async () => {
  const alfa = await (await ouchVenue()).trader("ALFA");
  const cases = [
    [{ stock: "NONE" }, "S"],
    [{ stock: "a b" }, "S"],
    [{ shares: 1_000_000 }, "Z"],
    [{ price: 100_001 }, "X"],
    [{ price: MARKET_PRICE }, "X"],
    [{ display: "Q" }, "D"],
    [{ display: "A" }, "D"],
    [{ display: "M" }, "q"],

    [{ firm: "BETA" }, "L"],
    [{ minimum: 50, display: "N" }, "N"],
    [{ crossType: "O", timeInForce: 0 }, "R"],
    [{ crossType: "H", price: MARKET_PRICE }, "R"],
    [{ side: "?" }, "O"],
  ];
  alfa.send(...cases.map(([more], index) => enter(`t${index}`, "B", 100, TEN, more)));
  await alfa.expectNext(...cases.map(([, reason], index) => ({ type: "J", token: `t${index}`, reason })));
  alfa.send(enter("t0", "B", 100, TEN), enter("t1", "B", 100, TEN), enter("new", "B", 100, TEN));
  await alfa.expectNext({ type: "A", token: "new" });
});

it("has every display value and cross type accepted, under every port setting", async () => {
  const accounts = { MAKR: { onReprice: "cancel", cancelOnLock: true, selfTrade: "decrement", selfTradeGroup: "x" } };
  const { trader, venue } = await ouchVenue({ accounts });
  await venue.run(AWAY);
  const makr = await trader("MAKR");
  const kinds = [
    ...[..."AYNPMWLmn"].map((display) => ({ display })),
    ...[..."CSE"].map((crossType) => ({ crossType })),
    ...[{ display: "I" }, { price: MARKET_PRICE }, { timeInForce: 0 }].map((more) => ({ crossType: "C", ...more })),
    { iso: "Y", timeInForce: 99_998 },
  ];
  makr.send(...kinds.map((kind, index) => enter(`t${index}`, "B", 100, 99_500, kind)));
  const isPegged = ({ display }) => ["M", "m", "W"].includes(display);
  await makr.expectNext(
    ...kinds.flatMap((kind) => [{ type: "A", ...kind }, ...(isPegged(kind) ? [{ type: "T", price: 99_500 }] : [])]),
  );
  makr.send(enter("penny", "B", 100, 5_000, { display: "W" }));
  await makr.expectNext({ type: "J", reason: "W" });
});

it("follows the port's settings", async () => {
  const accounts = {
    ALFA: { onReprice: "cancel", cancelOnLock: true, selfTrade: "cancelNewest" },
    MAKR: { onReprice: "adjust", tradeNow: true },
  };
  const { trader, venue } = await ouchVenue({ accounts });
  await venue.run(AWAY);
  const [alfa, beta, makr] = [await trader("ALFA"), await trader("BETA"), await trader("MAKR")];
  alfa.send(enter("post", "B", 100, 101_000, { display: "P" }), enter("comply", "B", 100, 101_200));
  await alfa.expectNext(A, { type: "C", reason: "F" }, A, { type: "T", token: "comply", price: 101_000, display: "Z" });
  await venue.run({ ...AWAY, ask: "10.20" });
  await alfa.expectNext({ type: "C", token: "comply", reason: "Z" });
  alfa.send(enter("bid", "B", 100, 99_500), enter("own", "S", 100, 99_500));
  await alfa.expectNext(A, A, { type: "C", token: "own", reason: "Q" });

  beta.send(enter("hidden", "B", 100, TEN, { display: "N" }));
  await beta.expectNext(A);
  alfa.send(enter("lock", "S", 200, TEN, { display: "P" }));
  await alfa.expectNext(A);
  beta.send({ type: "N", token: "hidden" });
  await alfa.expectNext({ type: "E", token: "lock", shares: 100, liquidity: "A" });
  await beta.expectNext({}, {});
  expect(
    beta
      .all()
      .slice(-2)
      .map(({ type }) => type)
      .sort(),
  ).toEqual(["E", "N"]);

  makr.send(enter("hidden", "B", 100, 99_900, { display: "N" }));
  await makr.expectNext(A);
  alfa.send(enter("again", "S", 100, 99_900, { display: "P" }));
  await makr.expectNext({ type: "E", liquidity: "R" });
});

it("goes through the opening cross and a halt cross, and times an order out", async () => {
  const { trader, venue } = await ouchVenue({ start: "2026-03-02 09:20" });
  const [alfa, beta] = [await trader("ALFA"), await trader("BETA")];
  alfa.send(
    enter("loo", "B", 300, TEN, { crossType: "O", timeInForce: 0 }),
    enter("brief", "B", 100, 90_000, { timeInForce: 60 }),
  );
  beta.send(
    enter("moo", "S", 100, MARKET_PRICE, { crossType: "O" }),
    enter("oio", "S", 100, TEN, { crossType: "O", display: "I" }),
  );
  await Promise.all([alfa.expectNext(A, { type: "A", timeInForce: 60 }), beta.expectNext(A, A)]);
  await venue.moveClock("09:29");
  await alfa.expectNext({ type: "C", token: "brief", reason: "T", nanos: (9 * 60 + 21) * 60e9 });
  alfa.send(cancel("loo", 100), cancel("loo", 100), cancel("loo"), cancel("loo"), replace("loo", "late", 100, TEN));
  await alfa.expectNext(
    { type: "I", token: "loo" },
    { type: "P", token: "loo" },
    { type: "J", token: "late", reason: "R" },
  );
  await venue.moveClock("09:31");
  await beta.expectNext({ type: "E", token: "moo", liquidity: "O" }, { type: "E", token: "oio", liquidity: "M" });
  await alfa.expectNext({ liquidity: "O" }, { liquidity: "O" }, { type: "C", shares: 100, reason: "C" });

  await venue.run({ type: "halt", symbol: "ACME" });
  alfa.send(enter("halt", "B", 100, MARKET_PRICE, { crossType: "H" }));
  beta.send(enter("limit", "S", 100, TEN));
  await Promise.all([alfa.expectNext(A), beta.expectNext(A)]);
  await venue.run({ type: "resume", symbol: "ACME", force: true });
  await alfa.expectNext({ type: "E", price: TEN, liquidity: "K" });
});

it("flags midpoint, hidden, M-ELO and closing executions", async () => {
  const { trader, venue } = await ouchVenue({ start: "2026-03-02 15:45" });
  await venue.run(AWAY);
  const alfa = await trader("ALFA");
  const pair = (name, buy, sell) => [
    enter(`${name} buy`, "B", 100, TEN, buy),
    enter(`${name} sell`, "S", 100, TEN, sell),
  ];
  const flags = () =>
    alfa
      .all()
      .flatMap(({ liquidity }) => liquidity ?? [])
      .join("");
  alfa.send(...pair("mid", { display: "M" }, { display: "M" }), ...pair("hidden", { display: "N" }, {}));
  alfa.send(...pair("melo", { crossType: "E" }, { crossType: "E" }));
  alfa.send(...pair("close", { crossType: "C", timeInForce: 0 }, { crossType: "C", display: "I" }));
  await eventually(() => expect(alfa.all().at(-1).token).toBe("close sell"));
  await venue.moveClock("16:01");
  await eventually(() => expect(flags()).toHaveLength(8));
  expect(flags()).toBe("kmJRnnCL");
});
