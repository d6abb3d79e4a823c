import type { EventReport } from "../core/http/event-report.ts";
import type { Role } from "../engine/commands.ts";
import type { Command } from "../protocol/commands.ts";
import type { MarketEvent, MarketEventOf } from "../protocol/events.ts";
import { ClearingClient } from "./clearing.ts";
import { ComplaintsClient } from "./complaints.ts";
import { FirmsClient } from "./members.ts";
import { TradingClient } from "./orders.ts";
import { RiskClient } from "./risk.ts";
import { LinksClient } from "./routing.ts";
import { SurveillanceClient } from "./surveillance.ts";
import type { ClockReading, NewKey } from "./types.ts";

type CommandsAnswer = Pick<EventReport, "events"> & Partial<Pick<EventReport, "omitted">>;

export interface NewMember {
  readonly mpid: string;
  readonly role: Role;
  /** Makes it a Supplemental MPID of the firm with this Primary MPID. */
  readonly firm?: string;
  readonly clearingFirm?: string;
}

/** A venue's whole API. It adds the operator's routes to those for market data and trading. */
export class VenueClient extends TradingClient {
  readonly firms = new FirmsClient(this.transport);
  readonly risk = new RiskClient(this.transport);
  readonly links = new LinksClient(this.transport);
  readonly complaints = new ComplaintsClient(this.transport);
  readonly clearing = new ClearingClient(this.transport);
  readonly surveillance = new SurveillanceClient(this.transport);

  /** Runs commands, and returns all of their events, even those that did not fit the answer. */
  async runCommands(commands: readonly Command[]): Promise<MarketEvent[]> {
    const { events, omitted = [] } = await this.request<CommandsAnswer>("POST", "/v1/admin/commands", { commands });
    for (const { symbol, after, through } of omitted) {
      for (let seq = after; seq < through; ) {
        const page = await this.eventsAfter(symbol, seq);
        if (page.length === 0) throw new Error(`the venue has no events of ${symbol} after ${seq}`);
        events.push(...page.filter((event) => event.seq <= through));
        seq = page.at(-1)?.seq ?? through;
      }
    }
    return events;
  }

  /** Moves a simulated clock forward, sets its speed, or both. A speed of 0 stops it. */
  setClock(change: { to?: string; speed?: number }): Promise<ClockReading> {
    return this.request("POST", "/v1/admin/clock", change, { events: "none" });
  }

  addMember(member: NewMember): Promise<NewKey> {
    return this.request("POST", "/v1/admin/members", member);
  }

  async members(): Promise<NewMember[]> {
    return (await this.get<{ members: NewMember[] }>("/v1/admin/members")).members;
  }

  addMemberKey(mpid: string): Promise<NewKey> {
    return this.request("POST", `/v1/admin/members/${encodeURIComponent(mpid)}/keys`);
  }

  async revokeKey(keyId: string): Promise<void> {
    await this.request("DELETE", `/v1/admin/keys/${encodeURIComponent(keyId)}`);
  }

  /** How the symbol's last ten crosses found their prices, oldest first. */
  async explanations(symbol: string): Promise<MarketEventOf<"explanation">[]> {
    const path = `/v1/admin/symbols/${encodeURIComponent(symbol)}/crosses`;
    return (await this.get<{ explanations: MarketEventOf<"explanation">[] }>(path)).explanations;
  }
}
