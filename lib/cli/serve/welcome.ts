import { randomBytes } from "node:crypto";
import { VenueClient } from "../../client/index.ts";
import { type Clock, readClock, venueTime } from "../../core/venue/clock.ts";
import { allListings } from "../../core/venue/listings.ts";
import { formatDay, formatTimeOfDay } from "../../engine/time.ts";
import type { LocalVenue } from "../../runtimes/local/index.ts";
import { labelledLine, portLines } from "../gateway/port-lines.ts";

const MAX_SYMBOLS_SHOWN = 10;
const MEMBER = "ALFA";
const ORDER = { symbol: "ZVZZT", side: "buy", quantity: 100 };

function gatewayLines({ gateway }: LocalVenue): string[] {
  if (gateway === undefined) return [];
  return [
    `For a trading system, with the users and passwords in ${gateway.accountsPath}:`,
    "",
    ...portLines(gateway.host, gateway.ports),
    ...(gateway.quickfixPath === undefined ? [] : [labelledLine("QuickFIX", gateway.quickfixPath)]),
    "",
  ];
}

function clockText(clock: Clock): string {
  const { day, nanos } = venueTime(clock, Date.now());
  const speed = clock.kind !== "scaled" ? clock.kind : clock.speed === 1 ? "at real speed" : `at ${clock.speed}x`;
  return `${formatDay(day)} ${formatTimeOfDay(nanos)} in New York, ${speed}`;
}

function symbolsText(symbols: readonly string[]): string {
  const more = symbols.length - MAX_SYMBOLS_SHOWN;
  const shown = symbols.slice(0, MAX_SYMBOLS_SHOWN).join(" ");
  return more > 0 ? `${shown} and ${more} more` : shown || "none yet";
}

/** An example order for curl. Its limit is a little above the offer, so that it trades even if the price moves. */
async function tradeLines({ url, keys }: LocalVenue, symbols: readonly string[]): Promise<string[]> {
  const key = keys.members[MEMBER];
  if (key === undefined || !symbols.includes(ORDER.symbol)) return [];
  const [row] = (await new VenueClient({ url }).market([ORDER.symbol])).symbols;
  const offer = row?.ask ?? row?.previousClose;
  if (!offer) return [];
  const price = (Number(offer) * 1.03).toFixed(2);
  const body = JSON.stringify({ ...ORDER, price, clientOrderId: `try-${randomBytes(3).toString("hex")}` });
  return [
    `Buy ${ORDER.quantity} ${ORDER.symbol} as ${MEMBER}. Each new order needs a new clientOrderId:`,
    "",
    `  curl ${url}/v1/orders -H 'Authorization: Bearer ${key}' -H 'Content-Type: application/json' -d '${body}'`,
    "",
  ];
}

/** What `serve --json` prints in place of the welcome text. */
export function readyLine({ url, streamUrl, keys, keysPath, gateway }: LocalVenue): string {
  const ports = { http: Number(new URL(url).port || 80), ...gateway?.ports };
  const files = { keysPath: keysPath || null, accountsPath: gateway?.accountsPath ?? null };
  return JSON.stringify({ url, streamUrl, ports, keys, ...files, pid: process.pid });
}

/** What `serve` prints once the venue answers. */
export async function welcomeLines(venue: LocalVenue): Promise<string[]> {
  const { services, keys } = venue;
  const symbols = (await allListings(services)).map(({ symbol }) => symbol);

  return [
    "Crossbook is running. Open the dashboard:",
    "",
    `  ${venue.url}/#keys=${[keys.members[MEMBER], keys.operator].filter(Boolean).join(",")}`,
    "",
    labelledLine("API", venue.url),
    labelledLine("Stream", venue.streamUrl),
    labelledLine("Clock", clockText(await readClock(services))),
    labelledLine("Symbols", symbolsText(symbols)),
    ...(venue.hasBots ? [labelledLine("Bots", "on; --no-bots leaves them out")] : []),
    "",
    venue.keysPath ? `Keys, also in ${venue.keysPath}:` : "Keys:",
    "",
    ...Object.entries({ operator: keys.operator, ...keys.members }).map(([holder, key]) => labelledLine(holder, key)),
    "",
    ...gatewayLines(venue),
    ...(await tradeLines(venue, symbols)),
    `Ctrl-C stops the venue. Its data ${venue.keysPath ? "stays" : "is in memory, and ends with it"}.`,
  ];
}
