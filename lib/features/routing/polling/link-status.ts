import type { Services } from "../../../core/services.ts";
import type { Condition } from "../../../core/store/store.ts";
import { type Key, Table } from "../../../core/store/table.ts";
import type { LinkPoll } from "../messages.ts";

/** The result of a link's last poll. */
export interface LinkStatus extends Key {
  readonly format: 1;
  /** Identifies that poll. */
  readonly ticket: string;
  readonly epochMillis: number;
  /** Why the market's quotes did not come, or null if they did. */
  readonly fault: string | null;
}

export function readLinkStatus(services: Services, link: string): Promise<LinkStatus | undefined> {
  return new Table<LinkStatus>(services, "venue").get({ pk: "linkContact", sk: link });
}

/** Returns false if this poll is stale. Of two polls that follow the same one, only the first succeeds. */
export function saveLinkStatus(services: Services, poll: LinkPoll, fault: string | null): Promise<boolean> {
  const { link, ticket, previous } = poll;
  const status: LinkStatus = {
    pk: "linkContact",
    sk: link,
    format: 1,
    ticket,
    epochMillis: services.epochMillis(),
    fault,
  };
  const isNext: Condition | undefined = previous && [
    { attribute: "ticket", equals: ticket },
    { attribute: "ticket", equals: previous.ticket },
  ];
  return new Table<LinkStatus>(services, "venue").put(status, isNext);
}
