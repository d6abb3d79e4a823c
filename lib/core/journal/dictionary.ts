const AT = '{"day":20000,"nanos":36000000000000}';
const ORDER = '"mpid":"","clientOrderId":"","orderId":1';
const REQUEST = '{"key":"","fingerprint":"","nextPart":1,"parts":[[1,1]]}';

/**
 * A preset DEFLATE dictionary, made of the text of a typical entry. It brings a single order's entry under the 1 KB of
 * one write unit. It is part of the stored format: changing one byte would make every stored entry unreadable.
 */
export const DICTIONARY = Buffer.from(
  [
    `{"type":"cancelled","symbol":"","seq":1,"at":${AT},${ORDER},"quantity":100,"openQuantity":0,"reason":"","rule":`,
    `{"type":"trade","tradeId":1,"buy":{${ORDER},"side":"buy","openQuantity":0,"displayId":null},"sell":{`,
    '"taker":"buy","cross":null,"modifier":null}',
    `[{"kind":"ran","ticket":"","request":${REQUEST},"steps":[{"command":{"type":"order","at":${AT},`,
    '"clientOrderId":"","side":"buy","quantity":100,"price":1,"mpid":"","role":"orderEntry"},"timed":0,"own":2}]}]\n',
    `[{"type":"accepted","symbol":"","seq":1,"at":${AT},${ORDER},"side":"sell","quantity":100,"price":1,`,
    '"orderType":"limit","timeInForce":"SDAY","attributes":{}},{"type":"displayed","symbol":"","seq":1,',
    '"displayId":1,"orderId":1,"side":"buy","price":1,"quantity":100,"attribution":null}]\n',
    `{"changes":[{"format":1,"now":${AT},"market":{"listed":true,"listing":{"previousClose":1,"rulebook":"2020",`,
    '"roundLot":100,"tier":1,"listingMarket":"NASDAQ","securityType":"stock","crosses":true,"luld":true,',
    '"limitOrderProtection":true,"singleStockPause":false,"calendar":{},"settings":{}},"previousClose":1,',
    '"phase":"marketHours","halt":null,"today":{"lastSale":1,"firstMarketHoursSale":1,"lastMarketHoursSale":1,',
    '"lastRecentSale":1,"lastConsolidatedSale":1,"lastMarketHoursConsolidatedSale":1,"lowestSale":1,"recentSales":[],',
    '"preOpen":{"shares":0,"value":0},"closingSales":{"shares":0,"value":0},"midpoints":{"sum":0,"count":0},',
    '"officialOpen":null,"officialClose":null,"fedClose":null,"fedBands":null,"marketWideLevel":0,',
    '"marketWideUntil":null,"auxiliary":null,"contingency":null,"indicator":null,"closingReferences":[],',
    '"suspended":[]},"bands":{"reference":1,"lower":1,"upper":1,"since":1,"state":"normal","stateSince":1,',
    '"pressed":null},"shortSaleTest":null,"closures":[],"corporateActions":[],"away":{"quotes":[],"bid":null,',
    '"ask":null},"quoters":[],"random":1,"seq":1,"orderIds":1,"tradeIds":1,"displayIds":1,"stamps":1},',
    '"orders":[{"id":1,"mpid":"","clientOrderId":"","side":"buy","type":"priceToComply","timeInForce":"SDAY",',
    '"limit":1,"open":100,"executed":0,"stamp":1,"book":"continuous","pieces":[[1,100,1,false,1,1]]}],',
    `"closedOrders":[],"usedIds":[["",[""]]],"idsFreed":false}],"requests":[${REQUEST}]}`,
  ].join(""),
);
