import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { VenueClient } from "../../../lib/client/index.ts";
import { SessionLog } from "../../../lib/gateways/log/index.ts";
import { OrderEntry } from "../../../lib/gateways/order-entry/index.ts";
import { newFolder } from "../../support/folder.ts";
import { LIST_ACME, orderOf, venueInProcess } from "../../support/venue.ts";

/** Gives whole numbers below its argument. */
export function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (state * 48271) % 2147483647;
    return state % below;
  };
}

/** ABCD clears through CLRR, and trades against WXYZ. */
export async function openVenue(start = "2026-03-02 10:00") {
  const venue = await venueInProcess({ start });
  await venue.run(LIST_ACME);
  const clientOf = (key) => new VenueClient({ url: venue.url, key, attempts: 1 });
  const operator = clientOf(venue.keys.operator);
  const admit = async (mpid, more) => clientOf((await operator.addMember({ mpid, role: "orderEntry", ...more })).key);
  const clearer = await admit("CLRR");
  const [member, other] = [await admit("ABCD", { clearingFirm: "CLRR" }), await admit("WXYZ")];
  let sales = 0;
  const sell = (quantity, price, symbol = "ACME") =>
    venue.run(orderOf("WXYZ", `s${++sales}`, "sell", quantity, price, { symbol, timeInForce: "IOC" }));
  return { ...venue, operator, clearer, member, other, sell };
}

/** Such as "cancelled a open=0 done=100 requested for=x". */
function lineOf({ type, order, cause, request }) {
  const state = order && `${order.id} open=${order.open} done=${order.executed}`;
  const asked = request?.id !== undefined && request.id !== order?.id && `for=${request.id}`;
  return [type, state, cause?.reason, asked].filter(Boolean).join(" ");
}

export function openSession({ path = join(newFolder(), "session.log"), log = new SessionLog(path), ...options } = {}) {
  const [events, errors] = [[], []];
  const render = (event, number) => {
    events.push({ ...event, number });
    return [Buffer.from(lineOf(event))];
  };
  const orderEntry = new OrderEntry({
    log,
    mpid: "ABCD",
    render,
    onError: (error) => errors.push(error.message),
    ...options,
  });
  const close = async () => {
    await orderEntry.close();
    log.close();
  };
  onTestFinished(close);
  const lines = () => log.read(1, Infinity).map(String);
  let seen = log.count;
  return {
    ...{ orderEntry, log, path, events, errors, close, lines },
    submit(...requests) {
      for (const request of requests) orderEntry.submit(request);
    },
    /** Expects these lines, and no others, since it was last called. */
    async expectEvents(...expected) {
      await orderEntry.idle();
      await vi.waitFor(() => expect(lines().slice(seen)).toEqual(expected), { timeout: 10_000, interval: 10 });
      seen += expected.length;
    },
  };
}

export async function attached(client, options) {
  const session = openSession(options);
  await session.orderEntry.attach(client);
  return session;
}

const terms = (quantity, price, more) => ({ symbol: "ACME", side: "buy", quantity, price, ...more });
export const buy = (id, ...given) => ({ type: "enter", id, terms: terms(...given) });
export const cancel = (orderId, more) => ({ type: "cancel", orderId, ...more });
export const replace = (orderId, id, more) => ({ type: "replace", orderId, id, ...more });
export const reenter = (orderId, id, ...given) => ({ type: "reenter", orderId, id, terms: terms(...given) });
