import { describe, expect, it } from "vitest";
import { readVenueFile } from "../../lib/core/venue/venue-file.ts";
import { fileOf, readFile } from "../support/files.ts";

const OTHER = [
  "ACT Symbol|Security Name|Exchange|CQS Symbol|ETF|Round Lot Size|Test Issue|NASDAQ Symbol",
  "ABC$D|Abc, Inc. Preferred|N|ABCpD|N|10|N|ABC-D",
  "ABC.W|Abc Warrants|A|ABC.WS|N|100|N|ABC+",
  "ABC.U|Abc Units, each one share and one right|A|ABC.U|N|100|N|ABC=",
  "FUND|A Fund|P|FUND|Y|100|N|FUND",
  "File Creation Time: 0101202612:00||||||",
].join("\r\n");

describe("a symbol file", () => {
  it("is read as Nasdaq publishes it", async () => {
    expect((await readFile("otherlisted.txt", OTHER)).commands).toMatchObject([
      { type: "list", symbol: "ABC$D", roundLot: 10, listingMarket: "NYSE", securityType: "stock" },
      { symbol: "ABC.W", securityType: "warrant" },
      { symbol: "ABC.U", securityType: "stock" },
      { symbol: "FUND", listingMarket: "NYSE_ARCA", securityType: "etp" },
    ]);
  });

  it.each(["Symbol\nbrk.b", "Ticker;Prev Close\nBRK.B;20,05"])("may be a plain CSV (%#)", async (content) => {
    expect((await readFile("symbols.csv", content)).commands).toMatchObject([{ type: "list", symbol: "BRK.B" }]);
  });

  it("skips a spreadsheet's total, with a notice", async () => {
    const { commands, notices } = await readFile("symbols.csv", "Symbol,Round Lot\nABCD,100\nTotal,100");
    expect(commands).toMatchObject([{ symbol: "ABCD" }]);
    expect(notices).toEqual([expect.stringContaining("line 3: skipped, as it is a total")]);
  });

  it("lists TOTAL only if the row says that it is a listing", async () => {
    await expect(readFile("s.csv", "Symbol\nABCD\nTOTAL")).rejects.toThrow("line 3: symbol is ambiguous");
    expect((await readFile("s.csv", "Symbol,Type\nTOTAL,list")).commands).toEqual([{ type: "list", symbol: "TOTAL" }]);
  });

  it("is named in a venue file, whose own entries go first", async () => {
    const symbols = [{ symbol: "FUND", roundLot: 1 }, fileOf("other.txt", OTHER)];
    const venue = await readVenueFile(fileOf("venue.json", JSON.stringify({ symbols })));
    expect(venue.symbols).toHaveLength(4);
    expect(venue.symbols[0]).toMatchObject({ symbol: "FUND", roundLot: 1, securityType: "etp" });
  });

  it("names the line of a symbol that it lists twice", async () => {
    await expect(readVenueFile(fileOf("s.csv", "symbol\nA\nA"))).rejects.toThrow("line 3: A is listed twice");
  });
});
