import type { Services } from "../../../core/services.ts";
import type { DisplayedPiece } from "../../../engine/book/displayed-book.ts";
import type { MarketMakerStanding, QuoteMode } from "../../../engine/commands.ts";
import { formatPrice, type Shares } from "../../../engine/units.ts";
import { currentMarket } from "../../market-data/views/market-replica.ts";
import { findMember } from "../members.ts";
import { registrationsIn } from "../registration/records.ts";
import { type SymbolContext, standingOf } from "../registration/registration.ts";

export interface MarketMakerView {
  readonly mpid: string;
  readonly standing: MarketMakerStanding;
  readonly mode: QuoteMode;
  readonly bid: string | null;
  readonly bidSize: Shares;
  readonly ask: string | null;
  readonly askSize: Shares;
}

function bestQuoteOf(mpid: string, pieces: readonly DisplayedPiece[]): [price: string | null, size: Shares] {
  const own = pieces.filter(({ attribution }) => attribution === mpid);
  const price = own[0]?.price;
  const size = own.reduce((sum, piece) => sum + (piece.price === price ? piece.quantity : 0), 0);
  return [price === undefined ? null : formatPrice(price), size];
}

/**
 * The symbol's market makers by MPID, each with its best attributable prices. As in an input file, an MPID that is not
 * a member counts as a market maker while it quotes.
 */
export async function readMarketMakers(services: Services, context: SymbolContext): Promise<MarketMakerView[]> {
  const { book } = await currentMarket(services, context.symbol);
  const registrations = await registrationsIn(services, context);
  const [bids, asks] = [book.pieces("buy"), book.pieces("sell")];
  const mpids = new Set([...registrations.keys(), ...[...bids, ...asks].flatMap((piece) => piece.attribution ?? [])]);
  const viewOf = async (mpid: string): Promise<MarketMakerView[]> => {
    const [member, registration] = [await findMember(services, mpid), registrations.get(mpid)];
    // A firm in its waiting time after a termination is not listed, even if it is also suspended.
    if (registration?.eligibleOn !== undefined || (member && !registration)) return [];
    const standing = member && registration ? standingOf(member, registration) : "active";
    const [[bid, bidSize], [ask, askSize]] = [bestQuoteOf(mpid, bids), bestQuoteOf(mpid, asks)];
    const mode = registration?.mode ?? "normal";
    return standing === "withdrawn" ? [] : [{ mpid, standing, mode, bid, bidSize, ask, askSize }];
  };
  return (await Promise.all([...mpids].sort().map(viewOf))).flat();
}
