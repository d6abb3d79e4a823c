import { describe, expect, it } from "vitest";
import { OwnFills } from "../../lib/cli/files/own-fills.ts";
import { Exchange } from "../../lib/protocol/exchange.ts";
import { fileOf, readFile } from "../support/files.ts";

async function replay(messages, order) {
  const merge = fileOf("mine.csv", `at,mpid,id,side,qty,price\n${order}`);
  const { commands } = await readFile("ABCD_2012-06-21_0_1_message_1.csv", messages.join("\n"), { merge });
  const exchange = new Exchange();
  const fills = new OwnFills();
  for (const command of commands) if (command.mpid === "MINE") fills.watch(command);
  const events = commands.flatMap((command) => exchange.apply(command));
  for (const event of events) fills.add(event);
  expect(events.filter(({ type }) => type === "rejected")).toEqual([]);
  return { commands, summary: fills.summary()[1] };
}

describe("an order merged into a LOBSTER day", () => {
  const ADD = "34201,1,1,100,200000,1";

  it("fills in place of the order that it stands ahead of", async () => {
    const { commands, summary } = await replay([ADD, "34203,4,1,100,200000,1"], "9:30:02,MINE,a,buy,60,20.01");
    expect(summary).toContain("filled 60 at 20.01 on average, last at 09:30:03.000");
    expect(commands.at(-1)).toMatchObject({ type: "cancel", clientOrderId: "1" });
  });

  it("takes an order, whose cancel is then dropped", async () => {
    const { summary } = await replay([ADD, "34203,3,1,100,200000,1"], "9:30:02,MINE,a,sell,100,20");
    expect(summary).toContain("filled 100 at 20.00");
  });

  it("waits behind an order of the same time", async () => {
    const { summary } = await replay([ADD, "34203,4,1,100,200000,1"], "9:30:01,MINE,a,buy,100,20");
    expect(summary).toContain("not filled");
  });

  it("cannot use the replay's MPID", async () => {
    await expect(replay([ADD], "9:31,NSDQ,a,buy,1,20")).rejects.toThrow("line 2: mpid NSDQ belongs to the replay");
  });
});
