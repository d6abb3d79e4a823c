import { describe, expect, it } from "vitest";
import { readFile } from "../support/files.ts";

const CLEAN = [
  "at,symbol,mpid,clientOrderId,side,quantity,price",
  "09:30:00,ABCD,SELR,café,sellShort,1200,20.05",
  "13:00:01,ABCD,BUYR,007,buy,300,20.10",
].join("\n");

const semicolons = CLEAN.replaceAll(",", ";");
const withHeader = (header) => CLEAN.replace(/.*/, header);
const commandsOf = async (content, options?) => (await readFile("orders.csv", content, options)).commands;

describe("an order file as people save and type it", () => {
  it("is read from the clean file", async () => {
    expect(await commandsOf(CLEAN)).toMatchObject([
      { type: "order", at: "09:30:00", clientOrderId: "café", side: "sellShort", quantity: 1200, price: "20.05" },
      { type: "order", at: "13:00:01", clientOrderId: "007", side: "buy", quantity: 300, price: "20.10" },
    ]);
  });

  it.each([
    ["a byte-order mark", `\ufeff${CLEAN}`],
    ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16()],
    ["UTF-16 without a mark", Buffer.from(CLEAN, "utf16le")],
    ["Windows line ends", `${CLEAN.replaceAll("\n", "\r\n")}\r\n`],
    ["a Windows code page", Buffer.from(CLEAN, "latin1"), { encoding: "windows-1252" }],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["semicolons", semicolons],
    ["decimal commas", semicolons.replaceAll(".", ",")],
    ["decimal commas in quotation marks", CLEAN.replace(/(\d+)\.(\d+)/g, '"$1,$2"')],
    ["$20.05", CLEAN.replace("20.05", "$$20.05")],
    ["1,200", CLEAN.replace("1200", '"1,200"')],
    ["1,200 between semicolons", semicolons.replace("1200", "1,200")],
    ["1:00:01 PM", CLEAN.replace("13:00:01", "1:00:01 PM").replace("09:30:00", "9:30:00 AM")],
    ["capitals", CLEAN.toUpperCase().replace("CAFÉ", "café")],
    ["small letters", CLEAN.toLowerCase()],
    ["usual headings", withHeader("Time,Ticker,Firm,Client Order ID,Side,Qty,Limit Price")],
    ["a title row", `Orders for Monday,,,,,,\n${CLEAN}`],
    ["empty rows", `\n${CLEAN.replaceAll("\n", "\n,,,,,,\n\n")}\n,,,,,,\n`],
    ["a total", `${CLEAN}\nTotal,,,,,1500,`],
    ["a column of notes", `${withHeader("at,symbol,mpid,id,side,qty,price,Notes")},ask Ann`],
    [
      "many of these at once",
      Buffer.from(
        "\ufeffOrders\r\n\r\nTIME\tSYMBOL\tMPID\tOrder ID\tSIDE\tQTY\tPRICE\r\n" +
          "9:30:00 am\tabcd\tselr\tcafé\tSell Short\t1,200\t$20.05\r\n\t\t\r\n1:00:01 PM\tabcd\tbuyr\t007\tB\t300\t$20.10\r\n",
        "utf16le",
      ),
    ],
  ])("gives the same commands with %s", async (_, content, options = {}) => {
    expect(await commandsOf(content, options)).toEqual(await commandsOf(CLEAN));
  });

  it("keeps an order whose id is Total", async () => {
    expect(await commandsOf("id,symbol,mpid,side,qty,price\nTotal,ABCD,BUYR,buy,100,20")).toHaveLength(1);
  });

  it.each([
    [CLEAN.replace("20.05", '"1,200"'), /line 2: price is ambiguous.*write 1200 or 1\.2000 \(column 7\)$/],
    [CLEAN.replace("13:00:01", "3/2/2026 13:00"), /line 3: at is ambiguous in its day and month.*\(column 1\)$/],
    [
      withHeader("at,symbol,mpid,id,side,Qty,price").replace("300", "3.5"),
      /line 3: quantity must be.*\(column 6, "Qty"\)$/,
    ],
    [CLEAN.replace("1200", "1,200"), /line 2: column 8 has no heading.*needs quotation marks/],
    [Buffer.from(CLEAN, "latin1"), /line 2: character 23 is not valid UTF-8.*--encoding windows-1252/],
  ])("gets the line, the column and the cause where it leaves doubt (%#)", async (content, message) => {
    await expect(commandsOf(content)).rejects.toThrow(message);
  });
});
