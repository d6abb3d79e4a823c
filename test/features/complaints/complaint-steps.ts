/** The steps of a complaint, in a venue from `useVenue`. WXYZ buys from ABCD, and complains. */
export function complaintSteps(venue) {
  let count = 0;
  const steps = {
    async trade(price, symbol = "AAPL", quantity = 100) {
      const order = { type: "order", symbol, clientOrderId: `t${++count}`, quantity, price };
      const { body } = await venue.run(
        { ...order, mpid: "ABCD", side: "sell" },
        { ...order, mpid: "WXYZ", side: "buy" },
      );
      return body.events.find(({ type }) => type === "trade").tradeId;
    },
    file: async (tradeIds, more = {}, who = "WXYZ") =>
      (await venue[who].post("/v1/complaints", { symbol: "AAPL", tradeIds, basis: "A slip", ...more })).body,
    /** About a trade at `price` after one at $10. */
    async complain(price = "12.00", symbol = "AAPL") {
      await steps.trade("10.00", symbol);
      return (await steps.file([await steps.trade(price, symbol)], { symbol })).complaintId;
    },
    rule: async (id, ruling, more) =>
      (await venue.operator.post(`/v1/admin/complaints/${id}/ruling`, { ruling, ...more })).body,
    decide: async (id, decision, more) =>
      (await venue.operator.post(`/v1/admin/complaints/${id}/decision`, { decision, ...more })).body,
    step: async (who, id, action) =>
      (await venue[who].post(`/v1/complaints/${id}/${action}`, action === "appeal" ? {} : undefined)).body,
    move: async (motion) =>
      (await venue.operator.post("/v1/admin/complaints", { symbol: "AAPL", basis: "A fault", ...motion })).body,
    seenBy: (who, id) => venue[who].get(`/v1/complaints/${id}`),
    broken: async () =>
      (await venue.events()).filter(({ type }) => type === "tradeBroken").map(({ tradeId }) => tradeId),
    fees: async () =>
      (await venue.operator.get("/v1/complaint-fees")).body.fees.map(({ mpid, amount }) => `${mpid} ${amount}`),
  };
  return steps;
}
