import type { Services } from "../../core/services.ts";
import { allRecords, changeRecord, type RecordKind, readRecord } from "../../core/venue/records.ts";
import type { Link } from "./link.ts";

/** A removed link is null, which erases its key. Never cached, because an order must not go to an old address. */
const LINKS: RecordKind<Link | null> = { name: "link", cacheMillis: () => 0 };

export async function findLink(services: Services, name: string): Promise<Link | undefined> {
  return (await readRecord(services, LINKS, name)) ?? undefined;
}

export async function allLinks(services: Services): Promise<Link[]> {
  return (await allRecords(services, LINKS)).filter((link) => link !== null);
}

export async function putLink(services: Services, link: Link, by: string): Promise<void> {
  const { name, kind, symbols } = link;
  const detail = { name, kind, symbols, ...(link.kind === "crossbook" && { url: link.url }) };
  await changeRecord(services, LINKS, name, { by, action: "linkSet", detail }, () => link);
}

export async function removeLink(services: Services, name: string, by: string): Promise<void> {
  const change = { by, action: "linkRemoved", detail: { name } };
  await changeRecord(services, LINKS, name, change, (current) => (current ? null : undefined));
}
