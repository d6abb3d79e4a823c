import { createProjector, createPublisher } from "../../lib/runtimes/handlers.ts";
import { at, order } from "./pipeline.ts";

/** A batch of the journal's stream, with a record for each symbol. */
export function streamEvent(...symbols) {
  const Records = symbols.map((symbol, index) => ({
    dynamodb: { Keys: { pk: { S: symbol }, sk: { S: "entry#" } }, SequenceNumber: String(index) },
  }));
  return { Records };
}

export const project = (services, event = streamEvent("AAPL")) => createProjector(services)(event);
export const publish = (services, event = streamEvent("AAPL")) => createPublisher(services)(event);

/** The same venue, as a process that has nothing in memory sees it. */
export function cold(services) {
  return Object.create(services);
}

/** Orders of ABCD and WXYZ that make `count` trades. */
export function crossingOrders(count, name = "o") {
  return Array.from({ length: count }, (_, i) => [
    order(`${name}b${i}`, "buy"),
    order(`${name}s${i}`, "sell", { mpid: "WXYZ" }),
  ]).flat();
}

/** Seeded orders, cancels and replaces of two members around $10.00. */
export function orderFlow(count, seed = 1) {
  let state = seed;
  const below = (bound) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % bound;
  };
  const names = (i) => ({ mpid: i % 2 ? "ABCD" : "WXYZ", clientOrderId: `é/${i}` });
  return Array.from({ length: count }, (_, i) => {
    const [kind, quantity, price] = [below(10), 50 * (1 + below(8)), 99_500 + 100 * below(11)];
    const earlier = { at: at(10), ...names(below(i + 1)) };
    if (kind < 2) return { type: "cancel", ...earlier, ...(kind ? { quantity: 50 } : {}) };
    if (kind < 3) return { type: "replace", ...earlier, price, quantity };
    const hiding = [{ orderType: "nonDisplayed" }, { quantity: 500, attributes: { displayQuantity: 100 } }][kind - 3];
    return order("", below(2) ? "buy" : "sell", { ...names(i), quantity, price, ...hiding });
  });
}

export async function allPages(read, limit) {
  const items = [];
  let after: unknown;
  do {
    const page = await read({ after, limit });
    items.push(...page.items);
    after = page.next;
  } while (after !== null);
  return items;
}
