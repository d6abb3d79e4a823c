import type { Transport } from "../core/transport/transport.ts";
import type { QuoteMode } from "../engine/commands.ts";
import type { ComplianceView } from "../features/members/compliance/totals.ts";
import type { MarketMakerView } from "../features/members/queries/read-market-makers.ts";
import type { Grounds } from "../features/members/registration/grounds.ts";
import type { FirmView, RegistrationView } from "../features/members/views.ts";
import { symbolPath } from "./market-data.ts";

export type { ComplianceView, FirmView, Grounds, MarketMakerView, RegistrationView };

/** What a market maker can do to its own registration. `through` is a date. */
export type RegistrationAction =
  | { readonly action: "register" | "resume" | "terminate" | "reportAccident" }
  | { readonly action: "requestWithdrawal"; readonly grounds: Grounds; readonly through?: string };

/** What the operator can do to any market maker's registration. */
export type RegistrationRuling =
  | { readonly action: "register" | "denyWithdrawal" | "suspend" | "terminate" | "reinstate" }
  | { readonly action: "excuse"; readonly grounds?: Grounds; readonly through?: string }
  | { readonly action: "mark"; readonly mode: QuoteMode };

export interface ComplianceReport {
  readonly symbol: string;
  readonly date: string;
  readonly marketMakers: readonly ComplianceView[];
}

function memberPath(mpid: string, leaf: string): string {
  return `/v1/admin/members/${encodeURIComponent(mpid)}/${leaf}`;
}

/** Firms and market makers. A firm is named by any of its MPIDs. */
export class FirmsClient {
  private readonly venue: Transport;

  constructor(venue: Transport) {
    this.venue = venue;
  }

  async list(): Promise<FirmView[]> {
    return (await this.venue.request<{ firms: FirmView[] }>("GET", "/v1/firms")).firms;
  }

  suspend(mpid: string, reason: string): Promise<FirmView> {
    return this.venue.request("POST", memberPath(mpid, "suspension"), { reason });
  }

  reinstate(mpid: string): Promise<FirmView> {
    return this.venue.request("DELETE", memberPath(mpid, "suspension"));
  }

  setClearingFirm(mpid: string, clearingFirm: string): Promise<FirmView> {
    return this.venue.request("POST", memberPath(mpid, "clearing"), { clearingFirm });
  }

  endClearing(mpid: string, { voluntary }: { readonly voluntary?: boolean } = {}): Promise<FirmView> {
    return this.venue.request("DELETE", memberPath(mpid, "clearing"), undefined, { voluntary });
  }

  async registrations(query: { symbol?: string; mpid?: string } = {}): Promise<RegistrationView[]> {
    type Answer = { registrations: RegistrationView[] };
    return (await this.venue.request<Answer>("GET", "/v1/registrations", undefined, query)).registrations;
  }

  act(symbol: string, action: RegistrationAction): Promise<RegistrationView> {
    return this.venue.request("POST", `/v1/registrations/${encodeURIComponent(symbol)}`, action);
  }

  rule(mpid: string, symbol: string, ruling: RegistrationRuling): Promise<RegistrationView> {
    return this.venue.request("POST", memberPath(mpid, `registrations/${encodeURIComponent(symbol)}`), ruling);
  }

  async marketMakers(symbol: string): Promise<MarketMakerView[]> {
    type Answer = { marketMakers: MarketMakerView[] };
    return (await this.venue.request<Answer>("GET", symbolPath(symbol, "/market-makers"))).marketMakers;
  }

  compliance(symbol: string, date?: string): Promise<ComplianceReport> {
    return this.venue.request("GET", symbolPath(symbol, "/compliance"), undefined, { date });
  }
}
