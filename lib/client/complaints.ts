import type { Transport } from "../core/transport/transport.ts";
import type { NewComplaint, NewDecision, NewMotion, NewRuling } from "../features/complaints/routes/request-schemas.ts";
import type { ComplaintFeeView, ComplaintView, DisputedTradeView } from "../features/complaints/routes/view-schemas.ts";

export type { ComplaintFeeView, ComplaintView, DisputedTradeView, NewComplaint, NewDecision, NewMotion, NewRuling };

export type ComplaintsQuery = {
  /** Such as `2026-03`. */
  readonly month?: string;
  readonly status?: "open";
  readonly after?: string;
  readonly limit?: number;
};

function pathOf(complaintId: string): string {
  return `complaints/${encodeURIComponent(complaintId)}`;
}

/** Clearly erroneous trades (Rule 11890). */
export class ComplaintsClient {
  private readonly venue: Transport;

  constructor(venue: Transport) {
    this.venue = venue;
  }

  file(complaint: NewComplaint): Promise<ComplaintView> {
    return this.venue.request("POST", "/v1/complaints", complaint);
  }

  /** Newest first. */
  list(query: ComplaintsQuery = {}): Promise<{ complaints: ComplaintView[]; next: string | null }> {
    return this.venue.request("GET", "/v1/complaints", undefined, query);
  }

  get(complaintId: string): Promise<ComplaintView> {
    return this.venue.request("GET", `/v1/${pathOf(complaintId)}`);
  }

  addStatement(complaintId: string, text: string): Promise<ComplaintView> {
    return this.venue.request("POST", `/v1/${pathOf(complaintId)}/statements`, { text });
  }

  /** Agrees to a break before a ruling, and gives up the appeal after one. */
  accept(complaintId: string): Promise<ComplaintView> {
    return this.venue.request("POST", `/v1/${pathOf(complaintId)}/accept`);
  }

  appeal(complaintId: string, text?: string): Promise<ComplaintView> {
    return this.venue.request("POST", `/v1/${pathOf(complaintId)}/appeal`, { text });
  }

  /** Withdraws a complaint or an appeal, or agrees to that. */
  withdraw(complaintId: string): Promise<ComplaintView> {
    return this.venue.request("POST", `/v1/${pathOf(complaintId)}/withdraw`);
  }

  async fees(month?: string): Promise<ComplaintFeeView[]> {
    return (await this.venue.request<{ fees: ComplaintFeeView[] }>("GET", "/v1/complaint-fees", undefined, { month }))
      .fees;
  }

  rule(complaintId: string, ruling: NewRuling): Promise<ComplaintView> {
    return this.venue.request("POST", `/v1/admin/${pathOf(complaintId)}/ruling`, ruling);
  }

  decide(complaintId: string, decision: NewDecision): Promise<ComplaintView> {
    return this.venue.request("POST", `/v1/admin/${pathOf(complaintId)}/decision`, decision);
  }

  /** On the operator's own motion. */
  breakTrades(motion: NewMotion): Promise<ComplaintView> {
    return this.venue.request("POST", "/v1/admin/complaints", motion);
  }

  setLeverage(symbol: string, leverage: number): Promise<{ symbol: string; leverage: number }> {
    return this.venue.request("POST", `/v1/admin/symbols/${encodeURIComponent(symbol)}/leverage`, { leverage });
  }
}
