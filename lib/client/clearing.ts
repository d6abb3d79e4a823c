import type { Transport } from "../core/transport/transport.ts";
import type {
  Amendment,
  ClearedTrade,
  FeeStatement,
  MeloMonth,
  MeloWeek,
  Obligation,
  Schedule,
} from "../features/clearing/types.ts";

export type DatedSchedule = Schedule & { readonly date: string; readonly changesOn: readonly string[] };

/** `date` is the trade date, and defaults to today. */
export type ClearingQuery = { date?: string; mpid?: string; symbol?: string; after?: string; limit?: number };

export type OrderedDisclosure =
  | { ground: "ceasedToAct"; mpid: string; date?: string }
  | { ground: "regulatory" | "legalOrder"; symbol: string; tradeId: number };

type Paged<Page> = Page & { date?: string; next: string | null };

export class ClearingClient {
  private readonly venue: Transport;

  constructor(venue: Transport) {
    this.venue = venue;
  }

  /** Reads every page. */
  async obligations(query: Omit<ClearingQuery, "after"> & { settlementDate?: string } = {}): Promise<Obligation[]> {
    const obligations: Obligation[] = [];
    for await (const page of this.pages<{ obligations: Obligation[] }>("obligations", { limit: 1000, ...query })) {
      obligations.push(...page.obligations);
    }
    return obligations;
  }

  trades(query: ClearingQuery = {}): Promise<{ trades: ClearedTrade[]; next: string | null }> {
    return this.venue.request("GET", "/v1/clearing/trades", undefined, query);
  }

  fees(query: { date?: string; mpid?: string } = {}): Promise<{ date: string; statements: FeeStatement[] }> {
    return this.venue.request("GET", "/v1/clearing/fees", undefined, query);
  }

  /** The text of an end-of-day file, part by part. */
  async *file(query: { date?: string; firm?: string } = {}): AsyncGenerator<string> {
    for await (const { csv } of this.pages<{ csv: string }>("file", query)) yield csv;
  }

  schedule(query: { date?: string } = {}): Promise<DatedSchedule> {
    return this.venue.request("GET", "/v1/clearing/schedule", undefined, query);
  }

  amendSchedule(amendment: Amendment & { from?: string }): Promise<DatedSchedule> {
    return this.venue.request("POST", "/v1/admin/clearing/schedule", amendment);
  }

  consent(symbol: string, tradeId: number): Promise<{ date: string }> {
    return this.venue.request("POST", "/v1/clearing/consents", { symbol, tradeId });
  }

  instruct(instructions: { revealOwnTrades: boolean }): Promise<{ revealOwnTrades: boolean }> {
    return this.venue.request("POST", "/v1/clearing/instructions", instructions);
  }

  disclose(disclosure: OrderedDisclosure): Promise<{ date: string }> {
    return this.venue.request("POST", "/v1/admin/clearing/disclosures", disclosure);
  }

  meloWeek(query: { date?: string } = {}): Promise<MeloWeek> {
    return this.venue.request("GET", "/v1/melo/weekly", undefined, query);
  }

  meloMonth(query: { date?: string } = {}): Promise<MeloMonth> {
    return this.venue.request("GET", "/v1/melo/monthly", undefined, query);
  }

  /** Later pages are requested for the first page's date, in case midnight passes meanwhile. */
  private async *pages<Page>(leaf: string, query: ClearingQuery): AsyncGenerator<Paged<Page>> {
    for (let pageQuery = query; ; ) {
      const page = await this.venue.request<Paged<Page>>("GET", `/v1/clearing/${leaf}`, undefined, pageQuery);
      yield page;
      if (page.next === null) return;
      pageQuery = { ...pageQuery, date: page.date ?? pageQuery.date, after: page.next };
    }
  }
}
