import { expect, it } from "vitest";
import { routesOf } from "../../lib/core/http/route.ts";
import { FEATURES } from "../../lib/features/index.ts";
import { useVenue } from "../support/api.ts";

const venue = useVenue();

/** All that a caller can read of a symbol, by every route that there is. */
async function readAll(client, symbol) {
  const texts = [];
  const withoutOthers = (_, value) =>
    Array.isArray(value) ? value.filter((item) => (item?.symbol ?? symbol) === symbol) : value;
  for (const { method, path, access, query } of routesOf(FEATURES)) {
    if (method !== "GET" || access === "open" || path === "/v1/symbols") continue;
    const url = path
      .replace("{symbol}", symbol)
      .replace("{clientOrderId}", "mine")
      .replace("reports/{mpid}", "reports/ABCD");
    const { body } = await client.get(query?.shape.symbol ? `${url}?symbol=${symbol}` : url);
    texts.push(JSON.stringify(body, withoutOthers));
  }
  return texts;
}

it("shows a member and the public the same, whoever the other side is and whatever it hides (4760)", async () => {
  const reserve = { quantity: 7_700, displayQuantity: 300 };
  const hidden = { orderType: "nonDisplayed", price: "10.50", quantity: 4_321 };
  await venue.run({ type: "list", symbol: "ONE" }, { type: "list", symbol: "TWO" });
  await venue.WXYZ.order("secret-1", "sell", { symbol: "ONE", quantity: 300 });
  await venue.ECNX.order("secret-2", "sell", { symbol: "TWO", ...hidden });
  await venue.ECNX.order("secret-3", "sell", { symbol: "TWO", ...reserve });
  await venue.ECNX.order("secret-4", "sell", { symbol: "TWO", orderType: "LOC" });
  await venue.ECNX.delete("/v1/orders/TWO/secret-2?quantity=21");

  // Both trade before either is read, as a fee statement covers all symbols.
  const answers = {};
  for (const symbol of ["ONE", "TWO"]) answers[symbol] = await venue.ABCD.order("mine", "buy", { symbol });
  const seen = [];
  for (const [symbol, entered] of Object.entries(answers)) {
    expect(entered.body.order.status).toBe("filled");
    const texts = [entered.text, ...(await readAll(venue.ABCD, symbol)), ...(await readAll(venue.nobody, symbol))];
    seen.push(texts.map((text) => text.replaceAll(/\bONE\b|\bTWO\b/g, "SYMBOL")));
  }
  expect(seen[1]).toEqual(seen[0]);
  expect(seen.join()).not.toMatch(/WXYZ|ECNX|secret|orderId/);
});
