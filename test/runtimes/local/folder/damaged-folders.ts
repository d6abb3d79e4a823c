import { cpSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { crossbookInProcess } from "../../../support/cli.ts";
import { newFolder } from "../../../support/folder.ts";
import { LIST_ACME, order, venueInProcess, venueOnDisk } from "../../../support/venue.ts";
import { filesIn } from "../../../upgrades/stored-venue.ts";

const TRADES = 30;

/** A venue's folder after a clean stop, and as a kill would have left it. Its second run has traded too. */
export async function tradedFolders() {
  const first = await venueOnDisk({ start: "2026-03-02 10:00", gateway: {} });
  await first.run(LIST_ACME);
  const { key } = await first.newMember("ALFA");
  const trade = async (venue, from, to) => {
    for (let n = from; n < to; n++) {
      await venue.as(key)("POST", "/v1/orders", order(`s${n}`, "sell", 200, "10.00"));
      await venue.as(key)("POST", "/v1/orders", order(`b${n}`, "buy", 100, "10.00"));
    }
  };
  await trade(first, 0, TRADES / 2);
  await first.stop();
  const second = await venueInProcess({ dataDirectory: first.dataDirectory });
  await trade(second, TRADES / 2, TRADES);
  const killed = copyOf(first.dataDirectory);
  const expected = await answersOf(second, key);
  expect(expected.trades).toHaveLength(TRADES);
  await second.stop();
  return { stopped: first.dataDirectory, killed, key, expected };
}

export function copyOf(folder) {
  const copy = newFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

export async function answersOf(venue, key) {
  const read = async (path) => (await venue.as(key)("GET", path)).body;
  const [{ orders }, { trades }] = [await read("/v1/orders?limit=1000"), await read("/v1/symbols/ACME/trades")];
  return { orders, trades, book: await read("/v1/symbols/ACME/book"), events: await read("/v1/symbols/ACME/events") };
}

export const remove = () => (path) => rmSync(path);
export const cutTo = (fraction) => (path) => truncateSync(path, Math.floor(statSync(path).size * fraction));

export function flipByte(path, offset, bit = 0) {
  const bytes = readFileSync(path);
  bytes[offset] ^= 1 << bit;
  writeFileSync(path, bytes);
}

export const flipAt = (fraction, bit) => (path) =>
  flipByte(path, Math.floor((statSync(path).size - 1) * fraction), bit);

/**
 * Damages one file of a copy of the folder. Either the venue then gives all its old answers, or it and the audit both say
 * what is damaged and what to do, and change nothing. Tells which.
 */
export async function expectWholeOrRefused({ folder, name, damage, key, expected }) {
  const dataDirectory = copyOf(folder);
  damage(join(dataDirectory, name));
  const dataFiles = () => ({ ...filesIn(dataDirectory), "venue.lock": undefined });
  const before = dataFiles();
  const audit = await crossbookInProcess("audit", "--data", dataDirectory);
  expect(dataFiles()).toEqual(before);
  const venue = await venueInProcess({ dataDirectory }).catch((error) => error);
  if (venue instanceof Error) {
    expect(audit.status, audit.text).not.toBe(0);
    for (const text of [venue.message, audit.text]) {
      expect(text).toMatch(/damaged|missing|cut short|cannot read/);
      expect(text).toMatch(/crossbook (restore|rebuild)|move it away/);
    }
    expect(dataFiles()).toEqual(before);
  } else {
    expect(await answersOf(venue, key)).toEqual(expected);
    expect(audit.status, audit.text).toBe(0);
    await venue.stop();
  }
  rmSync(dataDirectory, { recursive: true });
  return venue instanceof Error ? "refused" : "whole";
}
