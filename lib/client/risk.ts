import type { Transport } from "../core/transport/transport.ts";
import type {
  Decision,
  HeartbeatView,
  RiskControls,
  RiskLevels,
  RiskNotice,
  RiskSummary,
  RiskThresholds,
  RiskView,
  TradeReview,
} from "../features/risk/types.ts";

export type { HeartbeatView, RiskControls, RiskLevels, RiskNotice, RiskSummary, RiskThresholds, RiskView, TradeReview };

interface Page {
  readonly after?: string;
  readonly limit?: number;
}

function riskPath(mpid: string, rest = ""): string {
  return `/v1/risk/${encodeURIComponent(mpid)}${rest}`;
}

/** In a change, a field that is left out stays as it is, and null turns a limit off. */
export class RiskClient {
  private readonly venue: Transport;

  constructor(venue: Transport) {
    this.venue = venue;
  }

  async members(): Promise<RiskSummary[]> {
    return (await this.venue.request<{ members: RiskSummary[] }>("GET", "/v1/risk")).members;
  }

  of(mpid: string): Promise<RiskView> {
    return this.venue.request("GET", riskPath(mpid));
  }

  setControls(mpid: string, controls: Partial<RiskControls>): Promise<RiskView> {
    return this.venue.request("PATCH", riskPath(mpid, "/controls"), controls);
  }

  setLevels(mpid: string, levels: Partial<RiskLevels>): Promise<RiskView> {
    return this.venue.request("PATCH", riskPath(mpid, "/levels"), levels);
  }

  allocate(mpid: string, toClearingFirm: boolean): Promise<RiskView> {
    return this.venue.request("PATCH", riskPath(mpid, "/allocation"), { toClearingFirm });
  }

  reinstate(mpid: string): Promise<RiskView> {
    return this.venue.request("POST", riskPath(mpid, "/reinstatement"));
  }

  setThresholds(mpid: string, thresholds: Partial<RiskThresholds>): Promise<RiskView> {
    return this.venue.request("PATCH", riskPath(mpid, "/thresholds"), thresholds);
  }

  setMostRoutedShares(mpid: string, mostRoutedShares: number | null): Promise<RiskView> {
    return this.venue.request("PATCH", `/v1/admin/risk/${encodeURIComponent(mpid)}`, { mostRoutedShares });
  }

  notices(mpid: string, query: Page & { date?: string } = {}): Promise<{ notices: RiskNotice[]; next: string | null }> {
    return this.venue.request("GET", riskPath(mpid, "/notices"), undefined, { ...query });
  }

  reviews(mpid: string, query: Page = {}): Promise<{ reviews: TradeReview[]; next: string | null }> {
    return this.venue.request("GET", riskPath(mpid, "/reviews"), undefined, { ...query });
  }

  decide(mpid: string, reviewId: string, decision: Decision): Promise<TradeReview> {
    return this.venue.request("PATCH", riskPath(mpid, `/reviews/${encodeURIComponent(reviewId)}`), { decision });
  }

  /** The member's orders are cancelled unless another heartbeat comes within so many real seconds. */
  heartbeat(timeoutSeconds: number): Promise<HeartbeatView> {
    return this.venue.request("POST", "/v1/heartbeat", { timeoutSeconds });
  }

  stopHeartbeat(): Promise<HeartbeatView> {
    return this.venue.request("DELETE", "/v1/heartbeat");
  }
}
