import { VenueRefusal } from "../core/transport/errors.ts";
import type { QueryParameters, Transport } from "../core/transport/transport.ts";
import type { AlertKind, AlertView, AlertWithEvents } from "../features/surveillance/alert.ts";
import type { TrailLine } from "../features/surveillance/audit-trail/trail.ts";

export type { AlertKind, AlertView, AlertWithEvents, TrailLine };

export interface AlertFilter {
  readonly symbol?: string;
  readonly date?: string;
  readonly kind?: AlertKind;
  readonly mpid?: string;
}

export interface TrailedOrder {
  readonly symbol: string;
  readonly clientOrderId: string;
  /** For the operator: whose order it is. A member leaves it out. */
  readonly mpid?: string;
  /** The day of its entry, if it is not the latest order with this id. */
  readonly date?: string;
}

const PAGE_LIMIT = 1000;

export class SurveillanceClient {
  private readonly venue: Transport;

  constructor(venue: Transport) {
    this.venue = venue;
  }

  /** For the operator. By symbol, and then oldest first. */
  async *alerts(filter: AlertFilter = {}): AsyncGenerator<AlertView> {
    let after: string | undefined;
    do {
      const query = { ...filter, after, limit: PAGE_LIMIT };
      const page = await this.search<{ alerts: AlertView[]; next: string | null }>("/v1/admin/alerts", query);
      yield* page.alerts;
      after = page.next ?? undefined;
    } while (after !== undefined);
  }

  alert(symbol: string, alertId: number): Promise<AlertWithEvents> {
    return this.search(`/v1/admin/alerts/${encodeURIComponent(symbol)}/${alertId}`);
  }

  /** The commands and events that touched an order, oldest first. */
  async *trail({ symbol, clientOrderId, mpid, date }: TrailedOrder): AsyncGenerator<TrailLine> {
    const trails = mpid === undefined ? "/v1/trails" : `/v1/admin/trails/${encodeURIComponent(mpid)}`;
    const path = `${trails}/${encodeURIComponent(symbol)}/-`;
    let after: number | undefined;
    do {
      const query = { clientOrderId, date, after, limit: PAGE_LIMIT };
      const page = await this.search<{ lines: TrailLine[]; next: number | null }>(path, query);
      yield* page.lines;
      after = page.next ?? undefined;
    } while (after !== undefined);
  }

  /** Repeats the request while the venue answers `stillSearching`, as each attempt advances its search. */
  private async search<Answer>(path: string, query?: QueryParameters): Promise<Answer> {
    for (;;) {
      try {
        return await this.venue.request<Answer>("GET", path, undefined, query);
      } catch (error) {
        if (!(error instanceof VenueRefusal && error.problem.reason === "stillSearching")) throw error;
      }
    }
  }
}
