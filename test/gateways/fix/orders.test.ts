import { expect, it } from "vitest";
import { orderOf } from "../../support/venue.ts";
import { breakOf, eventually } from "../support.ts";
import { BUY, fixVenue } from "./client.ts";

const ACME = "21=1|55=ACME|54=1";

it("follows an order through fills, replaces, a break and a cancel, with a drop copy", async () => {
  const { logOn, venue, clients } = await fixVenue({ accounts: { DROP: { mpid: "ALFA", dropCopy: true } } });
  const [client, drop] = [await logOn(), await logOn("DROP")];
  client.send(`35=D|11=A|1=ACCT|${BUY}`);
  const accepted = await client.expect("35=8|11=A|1=ACCT|20=0|150=0|39=0|38=300|151=300|14=0|60=20260302-15:00:00.000");
  const trade = (await venue.run(orderOf("BETA", "S", "sell", 100, "10.00"))).find(({ type }) => type === "trade");
  const fill = await client.expect("150=1|39=1|32=100|31=10.00|151=200|14=100|6=10.00|9882=A");
  client.send(`35=G|11=B|41=A|${ACME}|38=500|40=2|44=10.01`);
  await client.expect(`150=5|39=1|11=B|41=A|37=${accepted[37]}|1=ACCT|38=500|44=10.01|151=400|14=100`);
  client.send(`35=G|11=C|41=B|${ACME}|38=600|40=2|44=10.01|111=200`);
  await client.expect(`150=5|11=C|41=B|37=${accepted[37]}|38=600|111=200|151=500|14=100`);
  expect((await clients.ALFA.orders({ status: "open" })).orders).toMatchObject([
    { displayQuantity: 200, openQuantity: 500 },
  ]);

  await venue.run(breakOf(trade));
  await client.expect(`20=1|19=${fill[17]}|32=100|14=0|151=500`);
  for (const [fields, answer] of [
    [`35=F|11=D|41=A|${ACME}`, "35=9|11=D|41=A|434=1|102=2"],
    [`35=F|11=A|41=C|${ACME}`, "35=9|11=A|58=O: the id has been used before"],
    [`35=F|11=E|41=Z|${ACME}`, "35=9|37=Unknown|39=8|102=1"],
    ["35=G|11=F|41=C|55=ACME|54=2|38=100|40=2|44=10", "35=9|434=2|39=0"],
    [`35=G|11=G|41=C|${ACME}|38=600|40=2|44=10.001`, "35=9|434=2|102=2"],
    [`35=F|11=H|41=C|${ACME}`, "35=8|150=4|39=4|11=H|41=C|151=0"],
    [`35=F|11=I|41=C|${ACME}`, "35=9|39=4|102=0"],
  ]) {
    client.send(fields);
    await client.expect(answer);
  }
  const ids = client.messages().flatMap((message) => message[17] ?? []);
  expect(new Set(ids).size).toBe(ids.length);

  await drop.expect(`35=8|150=0|11=A|109=ALFA|198=${accepted[198]}|40=2|59=0`);
  await drop.expect(`150=1|17=${fill[17]}`);
  drop.send(`35=D|11=A|${BUY}`);
  await eventually(() => expect(drop.messages()).toContainEqual(expect.objectContaining({ 35: "j", 380: "0" })));
  await eventually(() => expect(drop.messages()).toContainEqual(expect.objectContaining({ 20: "1", 19: fill[17] })));
});

it("answers requests in their order, whoever refuses them", async () => {
  const client = await (await fixVenue()).logOn();
  const cases = [
    ["35=D|11=A|55=NONE|54=1|38=100|40=2|44=10", "11=A|150=8|39=8|103=1|22204=23"],
    [`35=D|11=B|${BUY}|9140=O`, "11=B|150=8|37=NONE|38=300|151=0"],
    [`35=D|11=C|${BUY}|109=BETA`, "11=C|58=L: ClientID (109) must be ALFA"],
    ["35=D|11=D|55=a b|54=1|38=100|40=2|44=10", "11=D|150=8|55=a b"],
    [`35=D|11=E|${BUY}`, "11=E|150=0"],
    [`35=G|11=F|41=E|${ACME}|38=200|40=2|44=10`, "11=F|150=5|39=5|151=200"],
    [`35=G|11=G|41=F|${ACME}|38=200|40=2|44=9.9`, "11=G|150=5|44=9.9"],
    [`35=G|11=H|41=G|${ACME}|38=500|40=2|44=9.9|111=200`, "11=H|150=5|111=200"],
    [`35=G|11=I|41=H|${ACME}|38=400|40=2|44=9.9`, "11=I|150=5|111=200|151=400"],
    [`35=F|11=J|41=I|${ACME}`, "11=J|150=4"],
  ];
  client.socket.write(Buffer.concat(cases.map(([fields]) => client.bytes(fields))));
  for (const [, answer] of cases) await client.expect(answer);
});

it("reports a market order, a routed fill, and shares taken by anti-internalization", async () => {
  const { logOn, venue } = await fixVenue({ accounts: { ALFA: { selfTrade: "decrement" } } });
  const client = await logOn();
  await venue.run(orderOf("BETA", "S", "sell", 100, "10.02"));
  client.send(`35=D|11=M|${ACME}|38=100|40=1`);
  await client.expect("150=0");
  await client.expect("150=2|39=2|31=10.02|9882=R");
  await venue.run({ type: "awayQuote", symbol: "ACME", venue: "NYSE", ask: "10.00", askSize: 100 });
  client.send(`35=D|11=A|${BUY}|76=SCAN`);
  await client.expect("150=0|76=SCAN");
  await client.expect("150=1|382=1|375=XNYS|9882=X");
  client.send("35=D|11=B|55=ACME|54=2|38=100|40=2|44=10");
  await eventually(() =>
    expect(client.messages()).toContainEqual(
      expect.objectContaining({ 11: "A", 150: "D", 378: "5", 38: "200", 151: "100" }),
    ),
  );
});

it("holds a cancel as pending until the opening cross is over (4752(a)(7))", async () => {
  const { logOn, venue } = await fixVenue({ start: "2026-03-02 09:20" });
  const client = await logOn();
  client.send(`35=D|11=A|${BUY}`);
  await client.expect("150=0");
  await venue.moveClock("09:29");
  client.send(`35=F|11=B|41=A|${ACME}`);
  await client.expect("150=6|39=6|11=B|41=A");
  await venue.moveClock("09:31");
  await client.expect("150=4|11=B|41=A");
});

it("purges a group, disables entry, and cancels on disconnect", async () => {
  const { logOn, clients } = await fixVenue({ accounts: { ALFA: { cancelOnDisconnect: true } } });
  const client = await logOn();
  for (const [fields, ...answers] of [
    [`35=D|11=A|${BUY}|20107=7`, "150=0"],
    [`35=D|11=B|${BUY}`, "150=0"],
    ["35=PQ|11=P1|1=X|109=ALFA|22202=1|20107=7", "150=4|11=A", "35=PR|11=P1|22203=1"],
    ["35=PQ|11=P2|1=X|109=BETA|22202=2", "35=PR|22203=0"],
    ["35=PQ|11=P3|1=X|109=ALFA|22202=2", "35=PR|22203=2"],
    [`35=D|11=C|${BUY}`, "150=8|22204=12"],
    ["35=PQ|11=P4|1=X|109=ALFA|22202=3", "35=PR|22203=3"],
    [`35=D|11=D|${BUY}`, "150=0"],
  ]) {
    client.send(fields);
    for (const answer of answers) await client.expect(answer);
  }
  client.socket.destroy();
  await eventually(async () => expect((await clients.ALFA.orders({ status: "open" })).orders).toEqual([]));
});
