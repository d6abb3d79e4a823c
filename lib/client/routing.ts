import type { Transport } from "../core/transport/transport.ts";
import type { RouteInstruction, Side } from "../engine/commands.ts";
import type { LinkFailure } from "../features/routing/link.ts";
import type { Position } from "./types.ts";

export interface StandingQuote {
  readonly symbol: string;
  readonly bid?: string;
  readonly bidSize?: number;
  readonly ask?: string;
  readonly askSize?: number;
}

interface LinkTerms {
  readonly name: string;
  readonly symbols: readonly string[];
  readonly dark?: boolean;
}

interface CrossbookTerms extends LinkTerms {
  readonly kind: "crossbook";
  readonly url: string;
}

interface SimulatedTerms extends LinkTerms {
  readonly kind: "simulated";
  readonly quotes?: readonly StandingQuote[];
  readonly delayMillis?: number;
  readonly failure?: LinkFailure;
}

/** A link that keeps its `url` keeps its `key`, if none is given. */
export type NewLink = (CrossbookTerms & { readonly key?: string }) | SimulatedTerms;

export type LinkView = Required<CrossbookTerms | SimulatedTerms> & {
  /** The symbols in which its quotes are ignored. */
  readonly selfHelp: readonly string[];
  /** The real time at which its quotes were last asked for. */
  readonly checkedAt: string | null;
  /** Why they did not come, if they did not. */
  readonly fault: string | null;
};

/** Shares at a linked market that has not given its final answer. */
export interface OrderAway {
  readonly symbol: string;
  readonly routeId: number;
  readonly venue: string;
  readonly mpid: string;
  readonly clientOrderId: string;
  readonly side: Side;
  readonly instruction: RouteInstruction;
  readonly price: string | null;
  readonly quantity: number;
  readonly executedQuantity: number;
  readonly status: "waiting" | "sent" | "working" | "recalled" | "overdue";
  readonly routedAt: string;
  /** Its `clientOrderId` at the other market, once it has been sent. */
  readonly awayOrderId: string | null;
}

export interface ErrorFill extends Pick<OrderAway, "symbol" | "routeId" | "venue" | "mpid" | "clientOrderId" | "side"> {
  readonly time: string;
  readonly quantity: number;
  readonly price: string;
}

export interface ErrorAccount {
  readonly positions: Position[];
  /** The latest 100, newest first. */
  readonly fills: ErrorFill[];
}

const LINKS = "/v1/admin/links";

function linkPath(name: string): string {
  return `${LINKS}/${encodeURIComponent(name)}`;
}

/** The operator's routes for other markets. */
export class LinksClient {
  private readonly venue: Pick<Transport, "request">;

  constructor(venue: Pick<Transport, "request">) {
    this.venue = venue;
  }

  async list(): Promise<LinkView[]> {
    return (await this.venue.request<{ links: LinkView[] }>("GET", LINKS)).links;
  }

  /** Makes the link, or replaces the one of that name. */
  async set(link: NewLink): Promise<LinkView> {
    return (await this.venue.request<{ link: LinkView }>("POST", LINKS, link)).link;
  }

  /** `force` gives up the orders that are still away there. */
  async remove(name: string, { force }: { force?: boolean } = {}): Promise<void> {
    await this.venue.request("DELETE", linkPath(name), undefined, { force });
  }

  async setSelfHelp(name: string, active: boolean): Promise<LinkView> {
    return (await this.venue.request<{ link: LinkView }>("POST", `${linkPath(name)}/self-help`, { active })).link;
  }

  /** `more` says that a link has more than `limit`. */
  ordersAway(query: { limit?: number } = {}): Promise<{ orders: OrderAway[]; more: boolean }> {
    return this.venue.request("GET", "/v1/admin/orders-away", undefined, query);
  }

  errorAccount(): Promise<ErrorAccount> {
    return this.venue.request("GET", "/v1/admin/error-account");
  }
}
