import { VenueClient } from "crossbook/client";
import { DEMO_SYMBOLS } from "crossbook/demo";
import { startGateway } from "crossbook/gateway";
import { startVenue } from "crossbook/local";

const symbol = DEMO_SYMBOLS[0]?.symbol ?? "";
const venue = await startVenue({
  port: 0,
  dataDirectory: "own-venue",
  clock: "manual",
  start: "2026-03-02 10:00",
  venue: { symbols: [symbol] },
  empty: true,
});
const { url, keys } = venue;
const { key } = await new VenueClient({ url, key: keys.operator }).addMember({ mpid: "BUYR", role: "orderEntry" });
const member = new VenueClient({ url, key });
const { order } = await member.enter({ symbol, clientOrderId: "1", side: "buy", quantity: 100, price: "10.00" });
const gateway = await startGateway({ url, dataDirectory: "own-gateway", operatorKey: keys.operator });

export function mistakes(): void {
  // @ts-expect-error An order needs a quantity.
  member.enter({ symbol, clientOrderId: "2", side: "buy" });
  // @ts-expect-error The bus has no such field.
  venue.onBusEvent((event) => event.nothing);
}

console.log(JSON.stringify({ openQuantity: order?.openQuantity, ports: Object.keys(gateway.ports).sort() }));
await gateway.stop();
await venue.stop();
