async function prepareResponse(venue) {
  await venue.run(
    { type: "list", symbol: "IBM", rulebook: "2003", listingMarket: "NYSE" },
    { type: "preOpening", symbol: "IBM", venue: "NYSE", kind: "administrative" },
  );
  return [{ symbol: "IBM", venue: "NYSE", side: "sell", quantity: 100, price: "10.00" }];
}

export const ITS = { "POST /v1/pre-opening-responses": [["ABCD", "ECNX"], prepareResponse] };
