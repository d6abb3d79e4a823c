import { execFileSync } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { VenueClient } from "../../lib/client/index.ts";
import { type LocalVenue, startVenue } from "../../lib/runtimes/local/index.ts";
import { launchBrowser } from "../dashboard/browser.ts";

// One morning on a manual clock, so nothing happens but what a step does. Each step goes on from the last.

const symbol = "ZVZZT";
const MARKUP = `<img src=x onerror=alert(1)><b id="planted">&amp;</b>`;
const PATIENCE = { timeout: 20_000 };

let dataDirectory: string;
let venue: LocalVenue;
let operator: VenueClient;
let browser: Browser;
let page: Page;
let desk: Page;
const requests: string[] = [];
const complaints: string[] = [];

function start(port: number) {
  const file = { symbols: [{ symbol, previousClose: "10.00" }] };
  return startVenue({ port, dataDirectory, clock: "manual", start: "2026-03-02 09:20", venue: file });
}

function order(clientOrderId, side, quantity, price, more = {}) {
  return { type: "order", symbol, mpid: "MAKR", clientOrderId, side, quantity, price, ...more } as const;
}

async function open(route: string) {
  const tab = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  tab.setDefaultTimeout(PATIENCE.timeout);
  tab.on("request", (request) => requests.push(request.url()));
  tab.on("websocket", (socket) => requests.push(socket.url()));
  tab.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  tab.on("pageerror", (error) => complaints.push(String(error)));
  await tab.goto(`${venue.url}/#keys=${venue.keys.members.ALFA},${venue.keys.operator}`);
  await tab.getByRole("link", { name: route, exact: true }).first().click();
  return tab;
}

const panel = (name: string, tab = page) => tab.getByRole("region", { name, exact: true });
const press = (within: Locator, name: string | RegExp) => within.getByRole("button", { name, exact: true }).click();
const fill = (within: Locator, label: string, text: string) => within.getByLabel(label, { exact: true }).fill(text);
const shows = (within: Locator, text: string | RegExp) => expect.poll(() => within.innerText(), PATIENCE).toMatch(text);
const orderRow = (text: string) => panel("Blotter").getByRole("row").filter({ hasText: text });

/** The ladder comes to hold these levels, and they are the venue's own. */
async function expectBook(levels: string[]) {
  const ladder = () =>
    page
      .locator(".ladder button")
      .evaluateAll((rungs) =>
        rungs.map(({ dataset }) => `${dataset.side} ${dataset.quantity} at ${dataset.price}`).sort(),
      );
  await expect.poll(ladder, PATIENCE).toEqual(levels);
  const { bids, asks } = await operator.book(symbol);
  const rows = (side, of) => of.map(({ quantity, price }) => `${side} ${quantity} at ${price}`);
  expect([...rows("buy", bids), ...rows("sell", asks)].sort()).toEqual(levels);
}

/** Chromium itself logs each request that fails. A step that means one to fail says so. */
function excuse(pattern: RegExp) {
  complaints.splice(0, complaints.length, ...complaints.filter((text) => !pattern.test(text)));
}

async function moveClock(to: string) {
  await fill(panel("Clock", desk), "Move forward to", to);
  await press(panel("Clock", desk), "Move clock");
  await shows(panel("Clock", desk), `${to} ET`);
}

beforeAll(async () => {
  execFileSync("npm", ["run", "-s", "build:dashboard"]);
  dataDirectory = await mkdtemp(join(tmpdir(), "crossbook-dashboard-"));
  venue = await start(0);
  operator = new VenueClient({ url: venue.url, key: venue.keys.operator });
  await operator.runCommands([
    order("bid", "buy", 500, "9.98"),
    order("offer", "sell", 600, "10.03"),
    order("open-buy", "buy", 1000, undefined, { orderType: "MOO", mpid: "BETA" }),
    order("open-sell", "sell", 1500, "10.01", { orderType: "LOO" }),
  ]);
  browser = await launchBrowser();
  desk = await open("Operator");
  page = await open(symbol);
});

afterEach(() => {
  expect(complaints.splice(0)).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  await venue?.stop();
  await rm(dataDirectory, { recursive: true, force: true });
});

describe("the dashboard in Chromium", () => {
  it("watches the opening cross form, with an order of its own in it", async () => {
    const ticket = panel("Order ticket");
    await ticket.getByLabel("Type").selectOption("MOO");
    await press(ticket, `Buy 100 ${symbol}`);
    await shows(ticket, "Accepted");
    await moveClock("09:29:00");
    await shows(panel("Imbalance"), /Opening cross forming[\s\S]*Paired\s+1,100/);
    await shows(ticket, "Not now");
    await press(panel("Supply and demand", desk), "Ask again");
    await shows(panel("Supply and demand", desk), /Price\s+10\.01\s+Executed\s+1,100/);

    await moveClock("09:30:01");
    await shows(panel("Imbalance"), "1,100 at 10.01");
    await shows(panel("Time and sales"), /10\.01\s+100\s+Open/);
    await shows(orderRow("Market on Open"), /100\s+10\.01\s+Filled/);
    await shows(panel("Supply and demand", desk), "Opening cross, 2026-03-02 09:30:00, at 10.01");
    await expectBook(["buy 500 at 9.98", "sell 600 at 10.03"]);
  });

  it("trades from the ladder through the ticket", async () => {
    const ticket = panel("Order ticket");
    await ticket.getByLabel("Type").selectOption("priceToComply");
    expect(await ticket.locator("option[value=MOO], option[value=priceToDisplay]").count()).toBe(0);
    await page.locator('.ladder [data-price="10.03"]').click();
    await press(ticket, "Buy");
    await ticket.getByLabel("Quantity").fill("200");
    await page.keyboard.press("Enter");
    await shows(ticket, "Filled 200 at 10.03");
    await shows(panel("Blotter"), "Position +300");
    await expectBook(["buy 500 at 9.98", "sell 400 at 10.03"]);
  });

  it("replaces and cancels an order, whose id full of markup stays text", async () => {
    const ticket = panel("Order ticket");
    await ticket.getByText("Attributes").click();
    await fill(ticket, "Order id", MARKUP);
    await fill(ticket, "Price", "9.95");
    await press(ticket, `Buy 200 ${symbol} at 9.95`);
    await press(orderRow(MARKUP), `Replace ${MARKUP}`);
    await fill(panel("Blotter"), "New price", "9.96");
    expect(await page.locator("#planted, main img").count()).toBe(0);
    await press(panel("Blotter"), "Replace order");
    await expectBook(["buy 200 at 9.96", "buy 500 at 9.98", "sell 400 at 10.03"]);
    await press(orderRow(MARKUP), `Cancel ${MARKUP}`);
    await shows(orderRow(MARKUP), "Cancelled");
    await expectBook(["buy 500 at 9.98", "sell 400 at 10.03"]);
  });

  it("gives the rule for a rejected order and a repriced one, even after a reload", async () => {
    const ticket = panel("Order ticket");
    await fill(ticket, "Price", "15.00");
    await press(ticket, /^Buy 200/);
    await shows(ticket, "Rejected. Rule 4757(c)");
    excuse(/status of 422/);
    await ticket.getByLabel("Type").selectOption("postOnly");
    await fill(ticket, "Price", "10.03");
    await press(ticket, /^Buy 200/);
    await shows(ticket, /repriced to 10\.02\. Rule 4702\(b\)\(4\)/);

    await page.reload();
    await shows(orderRow("Rejected"), "Rule 4757(c)");
    await shows(orderRow("Repriced 10.02"), "Rule 4702(b)(4)");
    await press(panel("Blotter"), `Cancel all in ${symbol}`);
    await expectBook(["buy 500 at 9.98", "sell 400 at 10.03"]);
  });

  it("halts the symbol and reopens it with a cross", async () => {
    await press(panel("Halt", desk), `Halt ${symbol}`);
    await shows(page.locator(".quote-head .phase"), "Halted");
    await operator.runCommands([order("in-halt", "buy", 300, "10.03", { mpid: "BETA" })]);
    await press(panel("Halt", desk), `Resume ${symbol}`);
    await press(panel("Halt", desk), "Move clock there");
    await shows(page.locator(".quote-head .phase"), "Open");
    await shows(panel("Time and sales"), /10\.03\s+300\s+Halt/);
    await expectBook(["buy 500 at 9.98", "sell 100 at 10.03"]);
  });

  it("goes back through the day's book", async () => {
    const history = panel("Book history", desk);
    await shows(history, /10\.03\s+100/);
    await history.getByRole("slider").press("Home");
    await shows(history, /9\.98\s+500\s+10\.03\s+600/);
  });

  it("launches an IPO step by step", async () => {
    const ipo = panel("IPO", desk);
    await fill(ipo, "New symbol", "newc");
    await fill(ipo, "Offering price", "20.00");
    await press(ipo, "List offering");
    await press(ipo, "Begin quoting");
    await operator.runCommands([
      order("demand", "buy", 1000, "25.00", { symbol: "NEWC", mpid: "BETA" }),
      order("supply", "sell", 1000, "25.00", { symbol: "NEWC" }),
    ]);
    await press(ipo, "Move clock there");
    await press(ipo, "Ready");
    await shows(ipo, "Expected price 25.00");
    await press(ipo, "Launch NEWC");
    await shows(panel("Supply and demand", desk), /IPO cross, .* at 25\.00/);
  });

  it("browses the API reference", async () => {
    await desk.getByRole("link", { name: "API" }).click();
    await fill(panel("Routes", desk), "Find a route", "patch");
    await press(panel("Routes", desk), /^PATCH ?\/v1\/orders/);
    await shows(panel("API reference", desk), "errorCorrection");
    await desk.close();
  });

  it("loses the venue, and comes back to the book and the fills that it missed", async () => {
    await fill(panel("Order ticket"), "Price", "9.99");
    await press(panel("Order ticket"), /^Buy 100/);
    await expectBook(["buy 100 at 9.99", "buy 500 at 9.98", "sell 100 at 10.03"]);
    const { port } = new URL(venue.url);
    await venue.stop();
    await page.locator("[data-connection=disconnected]").waitFor();

    // On another port, so that the page cannot see these happen.
    venue = await start(0);
    await new VenueClient({ url: venue.url, key: venue.keys.operator }).runCommands([
      order("unseen-sale", "sell", 300, "9.98", { mpid: "BETA" }),
      order("unseen-offer", "sell", 700, "10.05"),
    ]);
    await venue.stop();
    venue = await start(Number(port));

    await page.locator("[data-connection=open]").waitFor();
    await expectBook(["buy 300 at 9.98", "sell 100 at 10.03", "sell 700 at 10.05"]);
    await shows(panel("Blotter"), "Position +400");
    await operator.runCommands([{ type: "cancel", symbol, mpid: "MAKR", clientOrderId: "offer" }]);
    await expectBook(["buy 300 at 9.98", "sell 700 at 10.05"]);
    excuse(/net::ERR_(CONNECTION|EMPTY_RESPONSE|SOCKET)|WebSocket connection to .* failed|status of 503/);
  });

  it("has asked nothing of any other host", () => {
    expect(new Set(requests.map((url) => new URL(url).host))).toEqual(new Set([new URL(venue.url).host]));
  });
});
