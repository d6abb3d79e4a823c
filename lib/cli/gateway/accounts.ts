import { mkdir } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { printable } from "../../core/platform/printable.ts";
import {
  type AccountEntry,
  NO_ACCOUNTS,
  newPassword,
  parseEntry,
  readAccounts,
  writeAccounts,
} from "../../gateways/accounts/accounts-file.ts";

interface FolderFlags {
  readonly data: string;
  readonly accounts?: string;
}

type AccountFlags = FolderFlags & Omit<AccountEntry, "user" | "password">;

function pathOf({ data, accounts }: FolderFlags): string {
  return resolve(accounts ?? join(data, "accounts.json"));
}

export async function addAccount(user: string, { data, accounts, ...settings }: AccountFlags): Promise<void> {
  const path = pathOf({ data, accounts });
  const entry = parseEntry({ user, password: newPassword(), ...settings });
  const file = (await readAccounts(path)) ?? NO_ACCOUNTS;
  if (file.accounts.some((other) => other.user === entry.user)) throw new Error(`${path} has ${entry.user} already`);
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeAccounts(path, { ...file, accounts: [...file.accounts, entry] });
  console.log(printable(`Added ${entry.user} to ${path}. Its password is ${entry.password}`));
}

export async function removeAccount(user: string, flags: FolderFlags): Promise<void> {
  const path = pathOf(flags);
  const file = (await readAccounts(path)) ?? NO_ACCOUNTS;
  const accounts = file.accounts.filter((entry) => entry.user !== user.toUpperCase());
  if (accounts.length === file.accounts.length) throw new Error(`${path} has no account ${user}`);
  await writeAccounts(path, { ...file, accounts });
  console.log(printable(`Removed ${user.toUpperCase()} from ${path}`));
}

export async function listAccounts(flags: FolderFlags): Promise<void> {
  const path = pathOf(flags);
  const { accounts } = (await readAccounts(path)) ?? NO_ACCOUNTS;
  if (accounts.length === 0) console.log(printable(`There are no accounts in ${path}`));
  for (const { user, password: _password, key: _key, ...settings } of accounts) {
    const shown = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
    console.log(printable(`${user.padEnd(8)}${shown.join(" ")}`.trimEnd()));
  }
}
