import type { Services } from "../../core/services.ts";
import type { Condition } from "../../core/store/store.ts";
import { type Key, Table } from "../../core/store/table.ts";
import type { LinkPoll } from "./messages.ts";

/** How the last turn of a link's watch found the other market. */
export interface LinkStatus extends Key {
  readonly format: 1;
  readonly ticket: string;
  readonly epochMillis: number;
  readonly fault: string | null;
}

export function readLinkStatus(services: Services, link: string): Promise<LinkStatus | undefined> {
  return new Table<LinkStatus>(services, "venue").get({ pk: "linkContact", sk: link });
}

/** False if the watch has gone on without this turn. Of two that follow the same turn, only one is let through. */
export function saveLinkStatus(services: Services, turn: LinkPoll, fault: string | null): Promise<boolean> {
  const { link, ticket, previous } = turn;
  const contact: LinkStatus = {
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
  return new Table<LinkStatus>(services, "venue").put(contact, isNext);
}
