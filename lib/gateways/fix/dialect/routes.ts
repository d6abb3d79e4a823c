// Maps ExecBroker to a routing strategy or destination, and an away market to its ContraBroker code.

import type { NewOrder } from "../../../client/types.ts";
import { rejected } from "../codec/errors.ts";

type Routing = Pick<NewOrder, "route" | "destination" | "bookFirst" | "activateAt">;

const SAME_NAME_ROUTES = [
  "DOTM",
  "DOTI",
  "DOTZ",
  "STGY",
  "SKNY",
  "SCAN",
  "SKIP",
  "TFTY",
  "MOPP",
  "MOPB",
  "SAVE",
  "SOLV",
  "LIST",
  "CART",
  "QDRK",
  "QCST",
  "SCAR",
  "MIDP",
] as const;

/** A directed order's code, the market's name on the venue, and its code in ContraBroker. */
const MARKETS = [
  ["ISAM", "AMEX", "XASE"],
  ["ISPA", "ARCA", "ARCX"],
  ["ISBX", "BX", "XBOS"],
  ["ISCB", "CBOE", "CBOE"],
  ["ISCX", "CHX", "XCHI"],
  ["ISCN", "NSX", "XCIS"],
  ["ISNY", "NYSE", "XNYS"],
  ["ISBZ", "BATS", "BATS"],
  ["ISBY", "BATY", "BATY"],
  ["ISNA", "EDGA", "EDGA"],
  ["ISNX", "EDGX", "EDGX"],
  ["ISPX", "PSX", "XPSX"],
  ["ISIX", "IEX", "IEXG"],
  ["ISLT", "LTSE", "LTSE"],
  ["ISMX", "MEMX", "MEMX"],
  ["ISMI", "MIAX", "EPRL"],
  ["IS24", "24X", "24EQ"],
] as const;

const ROUTINGS = new Map<string, Routing>([
  ["INET", {}],
  ["DOTA", { route: "DOT" }],
  ["DOTD", { route: "DOT" }],
  ["RFTY", { route: "RTFY" }],
  ["QRTY", { route: "RTFY", bookFirst: true }],
  ["QTFY", { route: "TFTY", bookFirst: true }],
  ["QSAV", { route: "SAVE", bookFirst: true }],
  ["QSLV", { route: "SOLV", bookFirst: true }],
  ["ESCN", { route: "SCAN", activateAt: "08:00:00" }],
  ...SAME_NAME_ROUTES.map((route): [string, Routing] => [route, { route }]),
  ...MARKETS.map(([code, destination]): [string, Routing] => [code, { route: "DIRECTED", destination }]),
]);

export function routingOf(execBroker = "INET"): Routing {
  const routing = ROUTINGS.get(execBroker);
  if (routing === undefined) throw rejected("unknownDestination", "ExecBroker", "names no strategy or market");
  return routing;
}

/** A market that Nasdaq has no code for goes by its name. */
export function contraBrokerOf(venue: string): string {
  return MARKETS.find(([, name]) => name === venue)?.[2] ?? venue;
}
