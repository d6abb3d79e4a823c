import { once } from "node:events";
import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { SLOW, useRouter } from "../manual-router.ts";

const venue = useRouter();
const KEY = "cb_the_key_at_the_other_venue";
const WEST = { kind: "crossbook", name: "WEST", symbols: ["AAPL"], url: "https://127.0.0.1:1", key: KEY };
const set = (link) => venue.operator.post("/v1/admin/links", link);

it("names what is wrong with a link", async () => {
  const quoting = (quote) => ({ ...SLOW, quotes: [{ symbol: "AAPL", ...quote }] });
  for (const [link, detail] of [
    [{ ...WEST, url: "http://west.invalid" }, "url must be an https URL"],
    [{ ...WEST, url: "http://127.0.0.1.west.invalid" }, "url must be an https URL"],
    [{ ...WEST, url: "https://me:secret@127.0.0.1" }, "url must be an https URL"],
    [{ ...WEST, key: undefined }, "key is required"],
    [{ ...WEST, kind: "fix" }, "kind must be one of crossbook, simulated"],
    [{ ...WEST, symbols: [] }, "symbols must be a list of 1 to 50"],
    [{ ...WEST, symbols: ["NONE"] }, "NONE is not listed"],
    [quoting({ symbol: "MSFT" }), "must be one of the link's symbols"],
    [quoting({ bid: "10.00", ask: "10.00" }), "must be below the ask"],
    [quoting({ bid: "10.001" }), "cannot be quoted"],
  ]) {
    expect((await set(link)).body.detail).toContain(detail);
  }
  expect((await venue.operator.get("/v1/admin/links")).body.links).toEqual([]);
});

it("sends the key to the link's own address alone, and never shows or logs it", async () => {
  const seen = [];
  const echo = createServer(({ headers }, response) => {
    seen.push(headers.authorization);
    response.writeHead(401).end(JSON.stringify({ detail: `${headers.authorization} is unknown` }));
  }).listen(0, "127.0.0.1");
  await once(echo, "listening");
  onTestFinished(() => void echo.close());
  const link = { ...WEST, url: `http://127.0.0.1:${echo.address().port}` };
  const made = await set(link);
  await venue.link({ ...link, key: undefined });
  await venue.WXYZ.order("b", "buy", { route: "DIRECTED", destination: "WEST", timeInForce: "SIOC" });
  await venue.route();
  expect(seen).toEqual([`Bearer ${KEY}`, `Bearer ${KEY}`]);
  expect((await set({ ...link, url: `${link.url}/other`, key: undefined })).body.detail).toContain("key is required");

  const [links, changes] = await Promise.all(
    ["links", "changes"].map((name) => venue.operator.get(`/v1/admin/${name}`)),
  );
  expect(links.body.links[0].fault).toBe("the venue answered 401: Bearer (the key) is unknown");
  expect(changes.text).toContain("linkSet");
  expect(JSON.stringify([made, links, changes, venue.services.logs, venue.services.routerCalls])).not.toContain(KEY);
});

it("ignores a market's quotes under self-help, and uses them again after", async () => {
  await venue.link(SLOW);
  const selfHelp = async (active) =>
    (await venue.operator.post("/v1/admin/links/SLOW/self-help", { active })).body.link;
  expect(await selfHelp(true)).toMatchObject({ selfHelp: ["AAPL"] });
  await venue.poll();
  expect((await venue.nbbo()).ask).toBeNull();
  expect(await selfHelp(false)).toMatchObject({ selfHelp: [] });
  expect((await venue.nbbo()).ask).toBe("10.00");
});

it("keeps a link while orders are away there, unless it is forced", async () => {
  await venue.link({ ...SLOW, failure: "silent" });
  await venue.WXYZ.order("b", "buy", { route: "SCAN" });
  await venue.route();
  expect((await set({ ...WEST, name: "SLOW" })).body.reason).toBe("ordersAway");
  expect((await venue.operator.delete("/v1/admin/links/SLOW")).status).toBe(409);
  expect((await venue.operator.delete("/v1/admin/links/SLOW?force=true")).status).toBe(200);
  expect((await venue.operator.delete("/v1/admin/links/SLOW")).status).toBe(404);
});
