import type { Transport } from "../core/transport/transport.ts";
import type { ErrorAccount, LinkView, NewLink, OrderAway } from "../features/routing/types.ts";

export type * from "../features/routing/types.ts";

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

  /** `more` is true if a link has more than `limit` orders. */
  ordersAway(query: { limit?: number } = {}): Promise<{ orders: OrderAway[]; more: boolean }> {
    return this.venue.request("GET", "/v1/admin/orders-away", undefined, query);
  }

  errorAccount(): Promise<ErrorAccount> {
    return this.venue.request("GET", "/v1/admin/error-account");
  }
}
