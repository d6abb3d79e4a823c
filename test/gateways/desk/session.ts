import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { VenueClient } from "../../../lib/client/index.ts";
import { OrderEntry } from "../../../lib/gateways/order-entry/index.ts";
import { SessionLog } from "../../../lib/gateways/log/index.ts";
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
function lineOf({ type, ticket, cause, request }) {
  const state = ticket && `${ticket.id} open=${ticket.open} done=${ticket.executed}`;
  const asked = request?.id !== undefined && request.id !== ticket?.id && `for=${request.id}`;
  return [type, state, cause?.reason, asked].filter(Boolean).join(" ");
}

export function openSession({ path = join(newFolder(), "session.log"), log = new SessionLog(path), ...options } = {}) {
  const [notices, troubles] = [[], []];
  const render = (notice, number) => {
    notices.push({ ...notice, number });
    return [Buffer.from(lineOf(notice))];
  };
  const desk = new OrderEntry({ log, mpid: "ABCD", render, onError: (error) => troubles.push(error.message), ...options });
  const close = async () => {
    await desk.close();
    log.close();
  };
  onTestFinished(close);
  const lines = () => log.read(1, Infinity).map(String);
  let heard = log.count;
  return {
    ...{ desk, log, path, notices, troubles, close, lines },
    take(...requests) {
      for (const request of requests) desk.submit(request);
    },
    /** Expects these lines, and no others, since it was last called. */
    async hears(...expected) {
      await desk.idle();
      await vi.waitFor(() => expect(lines().slice(heard)).toEqual(expected), { timeout: 10_000, interval: 10 });
      heard += expected.length;
    },
  };
}

export async function attached(client, options) {
  const session = openSession(options);
  await session.desk.attach(client);
  return session;
}

export const terms = (quantity, price, more) => ({ symbol: "ACME", side: "buy", quantity, price, ...more });
export const buy = (id, ...given) => ({ type: "enter", id, terms: terms(...given) });
export const cancel = (orderId, more) => ({ type: "cancel", orderId, ...more });
export const replace = (orderId, id, more) => ({ type: "replace", orderId, id, ...more });
export const reenter = (orderId, id, ...given) => ({ type: "reenter", orderId, id, terms: terms(...given) });
