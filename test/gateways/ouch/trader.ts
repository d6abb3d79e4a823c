import { expect, onTestFinished, vi } from "vitest";
import { startOuch } from "../../../lib/gateways/ouch/index.ts";
import { inbound, outbound } from "../../../lib/gateways/ouch/messages.ts";
import { packet } from "../../../lib/gateways/soup/packets.ts";
import { login, soupClient } from "../soup/client.ts";
import { breakOf, eventually, gatewayVenue } from "../support.ts";

const HANDLING = { timeInForce: 99_999, display: "Y", iso: "N", minimum: 0 };
const USUAL = { ...HANDLING, stock: "ACME", firm: "", capacity: "A", crossType: "N", customerType: "N" };

export const enter = (token, side, shares, price, more = {}) => ({
  type: "O",
  ...USUAL,
  token,
  side,
  shares,
  price,
  ...more,
});
export const replace = (existingToken, token, shares, price, more = {}) => ({
  type: "U",
  ...HANDLING,
  existingToken,
  token,
  shares,
  price,
  ...more,
});
export const cancel = (token, shares = 0) => ({ type: "X", token, shares });

export async function ouchVenue(options) {
  const { context, ...venue } = await gatewayVenue(options);
  const start = async () => {
    const ouch = await startOuch(context, { port: 0 });
    onTestFinished(ouch.stop);
    return { ...ouch, trader: (user, asked) => trader(ouch.port, { user, ...asked }) };
  };
  const breakFirstTrade = async (reason) => {
    const trade = (await venue.clients.operator.eventsAfter("ACME", 0)).find(({ type }) => type === "trade");
    await venue.venue.run({ ...breakOf(trade), reason });
  };
  return { ...venue, ...(await start()), start, breakFirstTrade };
}

/** `expectNext` waits for the messages that come next, checks them and gives them. */
async function trader(port, asked) {
  const client = await soupClient(port, login(asked));
  const heartbeats = setInterval(() => client.socket.write(packet("R")), 1_000);
  client.socket.on("close", () => clearInterval(heartbeats));
  const all = () => client.packets().flatMap(({ type, payload }) => (type === "S" ? [outbound.decode(payload)] : []));
  let seen = 0;
  async function expectNext(...expected) {
    await vi.waitFor(() => expect(all().slice(seen)).toSatisfy((next) => next.length >= expected.length), {
      timeout: 20_000,
      interval: 10,
    });
    const next = all().slice(seen, seen + expected.length);
    seen += expected.length;
    expect(next).toMatchObject(expected);
    return next;
  }
  await eventually(() => expect(client.packets()).not.toEqual([]));
  if (asked.sequence === undefined && client.packets()[0].type === "A") await expectNext({ type: "S", event: "S" });
  const send = (...messages) =>
    client.socket.write(Buffer.concat(messages.map((each) => packet("U", inbound.encode(each)))));
  return { ...client, all, expectNext, send };
}
