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
const POLL_OPTIONS = { timeout: 20_000 };

let dataDirectory: string;
let venue: LocalVenue;
let operator: VenueClient;
let browser: Browser;
let page: Page;
let operatorPage: Page;
const requests: string[] = [];
const browserErrors: string[] = [];

function start(port: number) {
  const file = { symbols: [{ symbol, previousClose: "10.00" }] };
  return startVenue({ port, dataDirectory, clock: "manual", start: "2026-03-02 09:20", venue: file });
}

function order(clientOrderId, side, quantity, price, more = {}) {
  return { type: "order", symbol, mpid: "MAKR", clientOrderId, side, quantity, price, ...more } as const;
}

async function open(route: string) {
  const tab = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  tab.setDefaultTimeout(POLL_OPTIONS.timeout);
  tab.on("request", (request) => requests.push(request.url()));
  tab.on("websocket", (socket) => requests.push(socket.url()));
  tab.on("console", (message) => message.type() === "error" && browserErrors.push(message.text()));
  tab.on("pageerror", (error) => browserErrors.push(String(error)));
  await tab.goto(`${venue.url}/#keys=${venue.keys.members.ALFA},${venue.keys.operator}`);
  await tab.getByRole("link", { name: route, exact: true }).first().click();
  return tab;
}

const panel = (name: string, tab = page) => tab.getByRole("region", { name, exact: true });
const press = (within: Locator, name: string | RegExp) => within.getByRole("button", { name, exact: true }).click();
const fill = (within: Locator, label: string, text: string) => within.getByLabel(label, { exact: true }).fill(text);
const expectText = (within: Locator, text: string | RegExp) =>
  expect.poll(() => within.innerText(), POLL_OPTIONS).toMatch(text);
const orderRow = (text: string) => panel("Blotter").getByRole("row").filter({ hasText: text });

/** The ladder comes to hold these levels, and they are the venue's own. */
async function expectBook(levels: string[]) {
  const ladder = () =>
    page
      .locator(".ladder button")
      .evaluateAll((buttons) =>
        buttons.map(({ dataset }) => `${dataset.side} ${dataset.quantity} at ${dataset.price}`).sort(),
      );
  await expect.poll(ladder, POLL_OPTIONS).toEqual(levels);
  const { bids, asks } = await operator.book(symbol);
  const rows = (side, of) => of.map(({ quantity, price }) => `${side} ${quantity} at ${price}`);
  expect([...rows("buy", bids), ...rows("sell", asks)].sort()).toEqual(levels);
}

/** Chromium itself logs each request that fails. A step that means one to fail says so. */
function ignoreErrors(pattern: RegExp) {
  browserErrors.splice(0, browserErrors.length, ...browserErrors.filter((text) => !pattern.test(text)));
}

async function moveClock(to: string) {
  await fill(panel("Clock", operatorPage), "Move forward to", to);
  await press(panel("Clock", operatorPage), "Move clock");
  await expectText(panel("Clock", operatorPage), `${to} ET`);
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
  operatorPage = await open("Operator");
  page = await open(symbol);
});

afterEach(() => {
  expect(browserErrors.splice(0)).toEqual([]);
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
    await expectText(ticket, "Accepted");
    await moveClock("09:29:00");
    await expectText(panel("Imbalance"), /Opening cross forming[\s\S]*Paired\s+1,100/);
    await expectText(ticket, "Not now");
    await press(panel("Supply and demand", operatorPage), "Ask again");
    await expectText(panel("Supply and demand", operatorPage), /Price\s+10\.01\s+Executed\s+1,100/);

    await moveClock("09:30:01");
    await expectText(panel("Imbalance"), "1,100 at 10.01");
    await expectText(panel("Time and sales"), /10\.01\s+100\s+Open/);
    await expectText(orderRow("Market on Open"), /100\s+10\.01\s+Filled/);
    await expectText(panel("Supply and demand", operatorPage), "Opening cross, 2026-03-02 09:30:00, at 10.01");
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
    await expectText(ticket, "Filled 200 at 10.03");
    await expectText(panel("Blotter"), "Position +300");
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
    await expectText(orderRow(MARKUP), "Cancelled");
    await expectBook(["buy 500 at 9.98", "sell 400 at 10.03"]);
  });

  it("gives the rule for a rejected order and a repriced one, even after a reload", async () => {
    const ticket = panel("Order ticket");
    await fill(ticket, "Price", "15.00");
    await press(ticket, /^Buy 200/);
    await expectText(ticket, "Rejected. Rule 4757(c)");
    ignoreErrors(/status of 422/);
    await ticket.getByLabel("Type").selectOption("postOnly");
    await fill(ticket, "Price", "10.03");
    await press(ticket, /^Buy 200/);
    await expectText(ticket, /repriced to 10\.02\. Rule 4702\(b\)\(4\)/);

    await page.reload();
    await expectText(orderRow("Rejected"), "Rule 4757(c)");
    await expectText(orderRow("Repriced 10.02"), "Rule 4702(b)(4)");
    await press(panel("Blotter"), `Cancel all in ${symbol}`);
    await expectBook(["buy 500 at 9.98", "sell 400 at 10.03"]);
  });

  it("halts the symbol and reopens it with a cross", async () => {
    await press(panel("Halt", operatorPage), `Halt ${symbol}`);
    await expectText(page.locator(".quote-header .phase"), "Halted");
    await operator.runCommands([order("in-halt", "buy", 300, "10.03", { mpid: "BETA" })]);
    await press(panel("Halt", operatorPage), `Resume ${symbol}`);
    await press(panel("Halt", operatorPage), "Move clock there");
    await expectText(page.locator(".quote-header .phase"), "Open");
    await expectText(panel("Time and sales"), /10\.03\s+300\s+Halt/);
    await expectBook(["buy 500 at 9.98", "sell 100 at 10.03"]);
  });

  it("goes back through the day's book", async () => {
    const history = panel("Book history", operatorPage);
    await expectText(history, /10\.03\s+100/);
    await history.getByRole("slider").press("Home");
    await expectText(history, /9\.98\s+500\s+10\.03\s+600/);
  });

  it("launches an IPO step by step", async () => {
    const ipo = panel("IPO", operatorPage);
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
    await expectText(ipo, "Expected price 25.00");
    await press(ipo, "Launch NEWC");
    await expectText(panel("Supply and demand", operatorPage), /IPO cross, .* at 25\.00/);
  });

  it("browses the API reference", async () => {
    await operatorPage.getByRole("link", { name: "API" }).click();
    await fill(panel("Routes", operatorPage), "Find a route", "patch");
    await press(panel("Routes", operatorPage), /^PATCH ?\/v1\/orders/);
    await expectText(panel("API reference", operatorPage), "errorCorrection");
    await operatorPage.close();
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
    await expectText(panel("Blotter"), "Position +400");
    await operator.runCommands([{ type: "cancel", symbol, mpid: "MAKR", clientOrderId: "offer" }]);
    await expectBook(["buy 300 at 9.98", "sell 700 at 10.05"]);
    ignoreErrors(/net::ERR_(CONNECTION|EMPTY_RESPONSE|SOCKET)|WebSocket connection to .* failed|status of 503/);
  });

  it("has asked nothing of any other host", () => {
    expect(new Set(requests.map((url) => new URL(url).host))).toEqual(new Set([new URL(venue.url).host]));
  });
});
