import { groupDigits } from "../../formats/text/counts.ts";
import type { MarketEvent, MarketEventOf } from "../../protocol/events.ts";

export interface Row {
  readonly event?: string;
  readonly order?: string;
  readonly side?: string | null;
  readonly quantity?: number;
  readonly price?: string | null;
  readonly detail?: string;
}

interface OrderName {
  readonly mpid?: string | null;
  readonly clientOrderId?: string | null;
}

/** Fields that have a column of their own, or that only programs need. */
const NON_DETAIL_FIELDS = "type symbol seq time mpid clientOrderId orderId side quantity price rule message".split(" ");

const SIDE_NAMES: Partial<Record<string, string>> = { sellShort: "short", sellShortExempt: "exempt" };

function nameOf({ mpid, clientOrderId }: OrderName): string {
  return joinPresent([mpid, clientOrderId], " ");
}

function joinPresent(parts: readonly (string | false | null | undefined)[], separator = ", "): string {
  return parts.filter(Boolean).join(separator);
}

function causeOf({ message, rule }: { message?: string; rule?: string | null }): string {
  return joinPresent([message, rule && !message?.includes(rule) && `(Rule ${rule})`], " ");
}

function otherFields(event: object, except: readonly string[] = []): string {
  const fields = Object.entries(event).filter(
    ([field]) => !NON_DETAIL_FIELDS.includes(field) && !except.includes(field),
  );
  return joinPresent(
    fields.map(([field, value]) => {
      if (value === null || value === true) return value && field;
      const text = typeof value === "object" ? JSON.stringify(value) : String(value);
      return text !== "{}" && `${field} ${text}`;
    }),
  );
}

function row(event: OrderName & Pick<Row, "side" | "quantity" | "price"> & { type: string }, detail: string): Row {
  const { type, side, quantity, price } = event;
  return { event: type, order: nameOf(event), side: SIDE_NAMES[side ?? ""] ?? side, quantity, price, detail };
}

function tradeRow(trade: MarketEventOf<"trade">): Row {
  const { buy, sell, taker, cross } = trade;
  // A member's copy of a trade has only its own side.
  const sells = sell !== undefined && (taker === "sell" || buy === undefined);
  const [party, contra] = sells ? [sell, buy] : [buy, sell];
  const detail = contra && `${sells ? "to" : "from"} ${nameOf(contra)}`;
  return row({ ...trade, ...party }, joinPresent([detail, cross && `${cross} cross`, trade.modifier]));
}

function brokenRow(event: MarketEventOf<"tradeBroken">): Row {
  const { tradeId, tradedAt, reason, buy, sell } = event;
  const parties = [buy && `buyer ${nameOf(buy)}`, sell && `seller ${nameOf(sell)}`];
  return row(
    event,
    joinPresent([`trade ${tradeId} of ${tradedAt.slice(0, 19).replace("T", " ")}`, reason, ...parties]),
  );
}

const INSTRUCTIONS: Record<MarketEventOf<"routed">["instruction"], string | false> = {
  immediate: false,
  midpoint: "at the midpoint",
  resting: "to rest there",
  open: "for its opening",
  reopen: "for its reopening",
  close: "for its close",
};

/** Undefined for an event that is not about routing. Only the operator's events have a `routeId`. */
function routingDetail(event: MarketEvent): string | undefined {
  const route = "routeId" in event && `route ${event.routeId}`;
  switch (event.type) {
    case "routed": {
      const due = event.answerBy && `answer due by ${event.answerBy.slice(11, 19)}`;
      return joinPresent([`to ${event.venue}`, INSTRUCTIONS[event.instruction], event.iso && "ISO", route, due]);
    }
    case "recalled":
    case "returned":
      return joinPresent([`from ${event.venue}`, route]);
    case "awayFill":
      return joinPresent([
        `on ${event.venue}`,
        route,
        event.openQuantity > 0 && `${groupDigits(event.openQuantity)} left`,
      ]);
    case "errorPosition":
      return joinPresent([`late fill on ${event.venue}`, route, "for the error account"]);
    case "awayMarket": {
      const access = event.linked !== undefined && (event.linked ? "linked" : "simulated");
      return `${event.venue}: ${joinPresent([access, event.dark && "dark", event.selfHelp ? "self-help" : "accessible"])}`;
    }
    default:
      return undefined;
  }
}

function imbalanceRow(event: MarketEventOf<"imbalance">): Row {
  const prices = [event.nearPrice && `near ${event.nearPrice}`, event.farPrice && `far ${event.farPrice}`];
  const collars = event.lowerCollar && `collars ${event.lowerCollar} to ${event.upperCollar}`;
  const rest = joinPresent([event.market && `market ${event.market}`, collars]);
  const detail = joinPresent([`${event.kind} cross`, `${groupDigits(event.paired)} paired`, ...prices, rest]);
  return row({ ...event, quantity: event.imbalance, price: event.referencePrice }, detail);
}

function bookRows({ bids, asks }: MarketEventOf<"book">): Row[] {
  const pieces = (side: string, rows: typeof bids): Row[] =>
    rows.map((piece) => {
      const { price, displayPrice } = piece;
      const detail = displayPrice === null ? "hidden" : displayPrice === price ? "" : `displayed at ${displayPrice}`;
      return row({ ...piece, type: "book", side }, detail);
    });
  const rows = [...pieces("buy", bids), ...pieces("sell", asks)];
  return rows.length > 0 ? rows : [{ event: "book", detail: "empty" }];
}

function montageRows(side: string, { quotes, levels, beyond }: MarketEventOf<"quotationMontage">["bids"]): Row[] {
  const event = "montage";
  return [
    ...quotes.map(({ mpid, quantity, price }) => ({ event, order: mpid, side, quantity, price })),
    ...levels.map(({ quantity, price }, index) => ({ event, side, quantity, price, detail: `level ${index + 1}` })),
    ...(beyond > 0 ? [{ event, side, quantity: beyond, detail: "at the other prices" }] : []),
    ...(levels.length === 0 ? [{ event, side, detail: "empty" }] : []),
  ];
}

/** An event in the table's columns. A type without a case of its own shows all of its fields. */
export function rowsOf(event: MarketEvent): Row[] {
  switch (event.type) {
    case "displayed":
    case "undisplayed":
      return [];
    case "listed":
      return [
        row(
          event,
          joinPresent([`${event.rulebook} rules`, event.previousClose && `previous close ${event.previousClose}`]),
        ),
      ];
    case "accepted": {
      const attributes = otherFields(event, ["orderType", "timeInForce"]);
      return [row(event, joinPresent([event.orderType, event.timeInForce, attributes]))];
    }
    case "rejected":
    case "suspended":
      return [row(event, `${event.request}: ${causeOf(event)}`)];
    case "replaced":
      return [row(event, `${groupDigits(event.openQuantity)} open, priority ${event.priorityKept ? "kept" : "lost"}`)];
    case "cancelled":
      return [
        row(event, joinPresent([event.openQuantity > 0 && `${groupDigits(event.openQuantity)} left`, causeOf(event)])),
      ];
    case "trade":
      return [tradeRow(event)];
    case "cross":
      return [row(event, event.kind)];
    case "imbalance":
      return [imbalanceRow(event)];
    case "status": {
      const due = event.resumesAt && `due to reopen at ${event.resumesAt.slice(11, 19)}`;
      return [
        row(event, joinPresent([event.phase, event.halted && "halted", event.reason, event.code, event.period, due])),
      ];
    }
    case "book":
      return bookRows(event);
    case "quotationMontage":
      return [...montageRows("buy", event.bids), ...montageRows("sell", event.asks)];
    case "bands":
      return [
        row(
          { ...event, price: event.referencePrice },
          event.lower === null ? "lifted" : `${event.lower} to ${event.upper}`,
        ),
      ];
    case "marketMaker":
      return [row(event, joinPresent([event.standing, event.mode !== "normal" && `${event.mode} quotes`]))];
    case "tradeBroken":
      return [brokenRow(event)];
    case "limitState":
      return [row(event, event.state)];
    case "officialPrice":
      return [row(event, `${event.kind}, from ${event.source}`)];
    case "awayQuote": {
      const side = (price: string | null, size: number): string =>
        price === null ? "none" : `${groupDigits(size)} @ ${price}`;
      return [
        row(event, `${event.venue}: bid ${side(event.bid, event.bidSize)}, offer ${side(event.ask, event.askSize)}`),
      ];
    }
    default:
      return [
        row(
          event,
          routingDetail(event) ??
            joinPresent([otherFields(event, ["reason", "displayPrice"]), "message" in event && causeOf(event)]),
        ),
      ];
  }
}
