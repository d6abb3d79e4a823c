import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { writeSnapshot } from "../../../../lib/core/journal/book-snapshot.ts";
import { recover } from "../../../../lib/core/journal/recover.ts";
import { readCheckpoint } from "../../../../lib/core/projections/checkpoint.ts";
import { FEED_SNAPSHOTS } from "../../../../lib/core/streaming/feed-snapshots.ts";
import { crossbookInProcess as crossbook } from "../../../support/cli.ts";
import { newFolder } from "../../../support/folder.ts";
import { eventually, LIST_ACME, orderOf, venueInProcess, venueOnDisk } from "../../../support/venue.ts";
import { filesIn } from "../../../upgrades/stored-venue.ts";
import {
  answersOf,
  copyOf,
  cutTo,
  expectWholeOrRefused,
  flipAt,
  flipByte,
  remove,
  tradedFolders,
} from "./damaged-folders.ts";

const DAMAGE = {
  missing: remove(),
  emptied: cutTo(0),
  halved: cutTo(0.5),
  "flipped early": flipAt(0.01),
  "flipped late": flipAt(0.97),
};

/** Flips a bit of the last stored item whose JSON has this text. */
function damageItem(folder, text) {
  const path = join(folder, "venue.sqlite");
  const bytes = readFileSync(path, "latin1");
  expect(bytes).toContain(text);
  for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1)) flipByte(path, at + 3);
}

it("loses no order, or says what is damaged, whichever file is missing, cut or flipped", async () => {
  const { stopped, killed, ...known } = await tradedFolders();
  const outcomes = {};
  for (const [state, folder] of Object.entries({ stopped, killed })) {
    // The gateway's files are the same in both.
    for (const name of Object.keys(filesIn(folder)).filter(
      (name) => state === "stopped" || !name.startsWith("gateway"),
    )) {
      for (const [how, damage] of Object.entries(DAMAGE)) {
        if (name.startsWith("gateway") && how !== "missing" && how !== "halved") continue;
        const what = `${state}: ${name} ${how}`;
        outcomes[what] = await expectWholeOrRefused({ folder, name, damage, ...known }).catch((cause) => {
          throw new Error(what, { cause });
        });
      }
    }
  }
  expect(outcomes).toMatchObject({
    "stopped: venue.sqlite missing": "refused",
    "stopped: venue.sqlite emptied": "refused",
    "stopped: venue.sqlite halved": "refused",
    "stopped: venue.heads missing": "whole",
    "stopped: venue.last-sync halved": "whole",
    "stopped: format.json missing": "whole",
    "stopped: keys.json missing": "whole",
    "killed: venue.sqlite-wal missing": "refused",
    "killed: venue.sqlite-wal halved": "refused",
    "killed: venue.sqlite-wal flipped early": "refused",
    "killed: venue.heads flipped late": "whole",
  });
});

it("notices a database that is an older copy by the journals' heads, and goes on only if told to", async () => {
  const first = await venueOnDisk();
  const { dataDirectory } = first;
  await first.run(LIST_ACME);
  await first.stop();
  const older = copyOf(dataDirectory);
  const second = await venueInProcess({ dataDirectory });
  await second.run(orderOf("ALFA", "a", "buy", 100, "9.00"));
  await second.stop();
  for (const name of ["venue.sqlite", "venue.last-sync"]) copyFileSync(join(older, name), join(dataDirectory, name));

  const lost = "the end of the journal of ACME is missing: it had reached entry 2";
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow(lost);
  expect(await crossbook("audit", "--data", dataDirectory)).toEqual({ status: 2, text: expect.stringContaining(lost) });
  expect((await crossbook("rebuild", "--data", dataDirectory)).status).toBe(1);
  const allowed = await venueInProcess({ dataDirectory, allowDamage: true });
  expect(allowed.logs).toEqual([expect.stringContaining(lost)]);
  expect(await allowed.anyone("GET", "/v1/health")).toMatchObject({
    status: 503,
    body: { detail: expect.stringContaining(lost) },
  });
  await allowed.stop();
  expect((await venueInProcess({ dataDirectory })).logs).toEqual([]);
});

it("repairs a damaged entry from a backup and a damaged view from the journal, as its messages say", async () => {
  const { stopped: dataDirectory, key, expected } = await tradedFolders();
  const [here, backup] = [["--data", dataDirectory], join(newFolder(), "backup")];
  const before = filesIn(dataDirectory);
  expect((await crossbook("backup", backup, ...here)).status).toBe(0);
  expect(filesIn(dataDirectory)).toEqual(before);

  damageItem(dataDirectory, '"sk":"history#3"');
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow(
    /ACME history#3 .* No order is lost: "crossbook rebuild"/,
  );
  // The journal's last entry, which has the digest that ties the venue to the backup.
  damageItem(dataDirectory, '"number":61,');
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow(/entry#.* is damaged.*--mend.*"crossbook rebuild"/);
  expect(await crossbook("audit", ...here)).toEqual({ status: 2, text: expect.stringMatching(/FAULTY +60 entries/) });

  // Allowing it once does not make the venue forget.
  await (await venueInProcess({ dataDirectory, allowDamage: true })).stop();
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow("--mend");
  expect(await crossbook("restore", backup, "--mend", ...here)).toEqual({
    status: 0,
    text: expect.stringContaining("entry 61 is put back"),
  });
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow("No order is lost");
  expect((await crossbook("rebuild", ...here)).status).toBe(0);
  expect((await crossbook("audit", ...here)).status).toBe(0);
  expect(await answersOf(await venueInProcess({ dataDirectory }), key)).toEqual(expected);
});

it("warns of a key in keys.json that is not the venue's", async () => {
  const first = await venueOnDisk();
  await first.stop();
  writeFileSync(first.keysPath, JSON.stringify({ ...first.keys, operator: `${first.keys.operator}0` }));
  const { logs } = await venueInProcess({ dataDirectory: first.dataDirectory });
  expect(logs).toEqual([expect.stringMatching(/the key of the operator in .*keys.json is damaged/)]);
});

it("skips a damaged snapshot, and rebuilds the publisher's feed snapshots and cursor without resending anything", async () => {
  const first = await venueOnDisk({ start: "2026-03-02 10:00" });
  const { dataDirectory } = first;
  const resting = Array.from({ length: 5_100 }, (_, n) => orderOf("ALFA", `s${n}`, "sell", 100, "10.00"));
  await first.operator("POST", "/v1/admin/commands?events=none", {
    commands: [LIST_ACME, ...resting, orderOf("BETA", "a", "buy", 100, "10.00")],
  });
  await writeSnapshot(first.services, await recover(first.services, "ACME"));
  const runId = await eventually(
    async () => (await readCheckpoint(first.services, FEED_SNAPSHOTS, "ACME")).state[0].run.id,
  );
  await first.stop();
  async function expectToTradeOn(folder, options) {
    const venue = await venueInProcess({ dataDirectory: folder, ...options });
    const { messages } = await venue.subscribe({ channel: "trades" });
    await venue.run(orderOf("BETA", "b", "buy", 100, "10.00"));
    await eventually(() => expect(messages).toMatchObject([{ seq: 2, tradeId: 2 }]));
    return venue.logs;
  }

  for (const text of ['"sk":"snapshot#', `"pk":"ACME/run/${runId}"`, '"sk":"feeds"']) {
    const folder = copyOf(dataDirectory);
    damageItem(folder, text);
    if (text.includes("snapshot")) {
      expect(await expectToTradeOn(copyOf(folder), { allowDamage: true })).toContainEqual(
        expect.stringContaining("passed over"),
      );
    }
    expect((await crossbook("rebuild", "--data", folder)).status).toBe(0);
    expect(await expectToTradeOn(folder)).toEqual([]);
  }
});

it.each(['"sk":"founded"', '"sk":"commits"', '"sk":"request"'])(
  "can go on, or be saved by a backup, with the record %s damaged",
  async (text) => {
    const first = await venueOnDisk();
    const { dataDirectory } = first;
    await first.operator(
      "POST",
      "/v1/admin/commands",
      { commands: [LIST_ACME, orderOf("ALFA", "a", "buy", 100, "9.00")] },
      { "idempotency-key": "k" },
    );
    await first.stop();
    damageItem(dataDirectory, text);
    await expect(venueInProcess({ dataDirectory })).rejects.toThrow("--allow-damage");
    const [backup, restored] = [join(newFolder(), "backup"), newFolder()];
    expect(await crossbook("backup", backup, "--data", dataDirectory)).toEqual({
      status: 2,
      text: expect.stringMatching(/is damaged.*\nWrote/),
    });
    expect((await crossbook("restore", backup, "--data", restored)).status).toBe(0);
    for (const options of [{ dataDirectory: restored }, { dataDirectory, allowDamage: true }]) {
      const venue = await venueInProcess(options);
      expect([venue.isNew, await venue.run({ type: "book", symbol: "ACME" })]).toMatchObject([
        false,
        [{ bids: [{ clientOrderId: "a" }] }],
      ]);
    }
  },
);

it("leaves alone what else a new data folder holds", async () => {
  const dataDirectory = newFolder();
  mkdirSync(join(dataDirectory, "draft"));
  const own = { "draft/notes": "mine", heads: "mine" };
  for (const [name, text] of Object.entries(own)) writeFileSync(join(dataDirectory, name), text);
  await (await venueInProcess({ dataDirectory })).stop();
  expect(filesIn(dataDirectory)).toMatchObject(own);
});
