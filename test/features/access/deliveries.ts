import { MEMBERS } from "./callers.ts";

/** Each member answers a delivery of its own, in a symbol that is open at any hour. */
async function prepareDelivery(venue, who) {
  if (!MEMBERS.includes(who)) return [{ symbol: "AAPL", deliveryId: 1, quantity: 0 }];
  const symbol = `D${who}`;
  const order = { type: "order", symbol, clientOrderId: "d", quantity: 100, price: "10.00", role: "ecn" };
  await venue.run(
    { type: "list", symbol, rulebook: "2003", calendar: { marketOpen: "00:01", marketClose: "23:00" } },
    { type: "participant", symbol, mpid: who, participation: "orderDelivery" },
    { ...order, mpid: who, side: "sell" },
    { ...order, mpid: "BUYR", side: "buy" },
  );
  return [{ symbol, deliveryId: 1, quantity: 100 }];
}

export const DELIVERIES = { "POST /v1/delivery-answers": [MEMBERS, prepareDelivery] };
