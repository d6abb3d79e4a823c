import { once } from "node:events";
import { chmodSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { keyIdOf } from "../../../lib/core/venue/keys.ts";
import { Accounts } from "../../../lib/gateways/accounts/accounts.ts";
import { readAccounts, writeAccounts } from "../../../lib/gateways/accounts/accounts-file.ts";
import { newFolder } from "../../support/folder.ts";
import { gatewayVenue, PASSWORD } from "../support.ts";

it("admits a password in either case, an account's key, or a member's MPID and key", async () => {
  const { venue, keys, context } = await gatewayVenue({ accounts: { DESK1: { mpid: "MAKR", onReprice: "cancel" } } });
  const { accounts } = context;
  const account = await accounts.logOn("desk1 ", PASSWORD.toLowerCase());
  expect(account).toMatchObject({ mpid: "MAKR", role: "marketMaker", portSettings: { onReprice: "cancel" } });
  expect(await accounts.logOn("DESK1", keys.MAKR)).toBe(account);
  const { key } = await venue.newMember("NEWB");
  expect(await accounts.logOn("NEWB", key)).toMatchObject({ id: "NEWB-NEWB", mpid: "NEWB" });

  const wrong = [
    ["ALFA", "NOTTHEONE"],
    ["ALFA", ""],
    ["ALFA", keys.BETA],
    ["NOBODY", ""],
    ["NOBODY", PASSWORD],
    ["NEWB", keys.BETA],
    ["../x", key],
    ["BOSS", venue.keys.operator],
  ];
  for (const [user, password] of wrong) {
    await expect(accounts.logOn(user, password)).rejects.toThrow("the user name or the password is wrong");
  }
  expect(accounts.redact(`ALFA.${PASSWORD} alfa.${PASSWORD.toLowerCase()} ${key}`)).toBe("ALFA.*** alfa.*** ***");
});

it("revokes an account whose key is revoked, or that is changed or removed, and no other", async () => {
  const { clients, keys, file, context } = await gatewayVenue({ accounts: { DESK1: { mpid: "MAKR" } } });
  let current = file;
  const accounts = await Accounts.open({ ...context, read: async () => current, reviewMillis: 20 });
  onTestFinished(() => accounts.stop());
  const [alfa, beta, makr, desk1] = accounts.all();
  await Promise.all([once(alfa.revoked, "abort"), clients.operator.revokeKey(keyIdOf(keys.ALFA))]);
  await expect(accounts.logOn("ALFA", PASSWORD)).rejects.toThrow(/revoked/);
  current = { ...file, accounts: [{ ...file.accounts[1], cancelOnDisconnect: true }, file.accounts[2]] };
  expect((await accounts.logOn("BETA", PASSWORD)).portSettings.cancelOnDisconnect).toBe(true);
  expect([beta, desk1, makr].map(({ revoked }) => revoked.reason)).toEqual([
    "the account has been changed",
    "the account has been removed",
    undefined,
  ]);
});

it("admits the accounts that it knows while the venue is down", async () => {
  const { venue, context } = await gatewayVenue();
  const { key } = await venue.newMember("NEWB");
  await venue.stop();
  expect((await context.accounts.logOn("ALFA", PASSWORD)).mpid).toBe("ALFA");
  await expect(context.accounts.logOn("NEWB", key)).rejects.toMatchObject({ kind: "unavailable" });
});

it("keeps the file to its owner, and names a fault in it without quoting a secret", async () => {
  const path = join(newFolder(), "accounts.json");
  const entry = { user: "ALFA", password: PASSWORD, key: "cb_0123456789abcdef" };
  await writeAccounts(path, { version: 1, accounts: [entry] });
  expect(statSync(path).mode & 0o777).toBe(0o600);
  for (const [content, cause] of [
    [{ version: 2, accounts: [] }, "version must be 1"],
    [{ version: 1, accounts: [entry, { ...entry, user: "alfa" }] }, "accounts must name each user once"],
    [
      { version: 1, accounts: [{ ...entry, password: "far-too-long" }] },
      "accounts[0].password must be 8 to 10 ASCII characters without a space",
    ],
    [`{"key": ${entry.key}`, "it is not JSON"],
  ]) {
    writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
    await expect(readAccounts(path)).rejects.toMatchObject({ message: `cannot use ${path}: ${cause}` });
  }
  chmodSync(path, 0o640);
  await expect(readAccounts(path)).rejects.toThrow(/other users have access to it/);
});
