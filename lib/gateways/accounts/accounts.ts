import { createHash, timingSafeEqual } from "node:crypto";
import { setMaxListeners } from "node:events";
import { VenueClient, VenueRefusal } from "../../client/index.ts";
import type { RepriceChoice, Role, SelfTradeMode } from "../../engine/commands.ts";
import { type AccountEntry, type AccountsFile, KEY_PATTERN, newPassword } from "./accounts-file.ts";

export interface PortSettings {
  /** What an OUCH order does once the price that displaced it has gone. */
  readonly onReprice?: RepriceChoice;
  /** These go on each OUCH order whose type takes them, and the two for self-trades on FIX orders too. */
  readonly cancelOnLock?: boolean;
  readonly selfTrade?: SelfTradeMode;
  readonly selfTradeGroup?: string;
  readonly tradeNow?: boolean;
  readonly cancelOnDisconnect: boolean;
  /** The account gets a copy of every report of its MPID, and enters no orders. */
  readonly dropCopy: boolean;
}

/** A user has the same object until it is revoked. A logon after that creates a new one. */
export interface Account {
  /** In capitals. */
  readonly user: string;
  /**
   * Names the account's files. It includes the MPID, so a user name that passes to another member starts with no
   * history.
   */
  readonly id: string;
  readonly mpid: string;
  readonly role: Role;
  readonly client: VenueClient;
  readonly portSettings: PortSettings;
  /** Fires with a reason when the key is revoked, or the account is removed or changed. */
  readonly revoked: AbortSignal;
}

/** Its message is safe to send to the client and to log. */
export class LogonRefused extends Error {
  /** `unavailable` says that the venue could not be asked, and the same logon may work later. */
  readonly kind: "unauthorized" | "unavailable";

  constructor(kind: LogonRefused["kind"], message: string) {
    super(message);
    this.name = "LogonRefused";
    this.kind = kind;
  }
}

export interface AccountsOptions {
  readonly url: string;
  readonly streamUrl?: string;
  readonly log: (line: string) => void;
  /** Returns the current accounts file. It is called again at each review. */
  readonly read: () => Promise<AccountsFile>;
  readonly reviewMillis?: number;
}

interface ActiveAccount {
  readonly entry: AccountEntry;
  readonly account: Account;
  readonly revocation: AbortController;
  readonly isListed: boolean;
}

const REVIEW_MILLIS = 5_000;
const IDENTIFY_TIMEOUT_MILLIS = 4_000;
const WRONG_CREDENTIALS = "the user name or the password is wrong";
const KEY_REVOKED = "the account's key is unknown to the venue or has been revoked";

/** Compares digests, which have a fixed length, so the time taken reveals nothing about either text. */
function equalsInConstantTime(one: string, other: string): boolean {
  const digest = (text: string) => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(one), digest(other));
}

/** Who may log on, and as which member of the venue. */
export class Accounts {
  private readonly options: AccountsOptions;
  private readonly active = new Map<string, ActiveAccount>();
  private file: AccountsFile;
  private lastFileError: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isStopped = false;

  private constructor(options: AccountsOptions, file: AccountsFile) {
    this.options = options;
    this.file = file;
  }

  /** Asks the venue which member each key belongs to. An account that fails is logged, and tried again at its logon. */
  static async open(options: AccountsOptions): Promise<Accounts> {
    const accounts = new Accounts(options, await options.read());
    for (const entry of accounts.file.accounts) {
      await accounts.authorize(entry, true).catch((error) => options.log(`account ${entry.user}: ${error.message}`));
    }
    accounts.scheduleReview();
    return accounts;
  }

  /** A client with the operator's key, if the file has one. */
  get operator(): VenueClient | undefined {
    const { operatorKey } = this.file;
    return operatorKey === undefined ? undefined : this.clientOf(operatorKey);
  }

  /** The accounts whose keys the venue knows, whether or not they are logged on. */
  all(): Account[] {
    return [...this.active.values()].map(({ account }) => account);
  }

  /**
   * The password is the account's, in either case, or its key. A member with no account gives its MPID and a key.
   * Rejects with `LogonRefused`.
   */
  async logOn(user: string, password: string): Promise<Account> {
    await this.reloadFile();
    const name = user.trim().toUpperCase();
    const secret = password.trim();
    const entry = this.file.accounts.find((listed) => listed.user === name);
    const isPassword = equalsInConstantTime(secret.toUpperCase(), entry?.password.toUpperCase() ?? "");
    const isKey = equalsInConstantTime(secret, entry?.key ?? "");
    if (entry !== undefined && (isPassword || isKey)) return this.authorize(entry, true);
    if (entry === undefined && KEY_PATTERN.test(secret)) {
      return this.authorize({ user: name, password: newPassword(), key: secret }, false);
    }
    throw new LogonRefused("unauthorized", WRONG_CREDENTIALS);
  }

  /** The text with every key and password hidden. */
  redact(text: string): string {
    const secrets = this.file.accounts.flatMap(({ key, password }) => [key, password]);
    const patterns = secrets.map((secret) => secret.replace(/\W/g, "\\$&"));
    return text.replace(new RegExp([...patterns, "cb_[0-9a-f]{8,}"].join("|"), "gi"), "***");
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  private async authorize(entry: AccountEntry, isListed: boolean): Promise<Account> {
    const identity = await this.identify(entry.key);
    const before = this.active.get(entry.user);
    const known = before && equalsInConstantTime(before.entry.key, entry.key) ? before : undefined;
    if (identity === "revoked") {
      if (known) this.revoke(known, KEY_REVOKED);
      throw new LogonRefused("unauthorized", isListed ? KEY_REVOKED : WRONG_CREDENTIALS);
    }
    if (known) return known.account;
    if (identity === "unanswered") throw new LogonRefused("unavailable", "the venue does not answer");
    const { role, mpid } = identity;
    if (!isListed && mpid !== entry.user) throw new LogonRefused("unauthorized", WRONG_CREDENTIALS);
    if (role === "operator" || mpid === null) {
      throw new LogonRefused("unauthorized", "an account needs a member's key, and this is an operator's");
    }
    if (before) this.revoke(before, "the member has logged on with another key");
    const { user, key, password: _, ...settings } = entry;
    const revocation = new AbortController();
    setMaxListeners(0, revocation.signal);
    const account = {
      user,
      id: `${mpid}-${user}`,
      mpid,
      role,
      client: this.clientOf(key),
      portSettings: { cancelOnDisconnect: false, dropCopy: false, ...settings },
      revoked: revocation.signal,
    };
    this.active.set(user, { entry, account, revocation, isListed });
    return account;
  }

  private clientOf(key: string, retryOptions = {}): VenueClient {
    return new VenueClient({ url: this.options.url, streamUrl: this.options.streamUrl, key, ...retryOptions });
  }

  private identify(key: string) {
    return this.clientOf(key, { attempts: 1, timeoutMillis: IDENTIFY_TIMEOUT_MILLIS })
      .me()
      .catch(
        (error) =>
          (error instanceof VenueRefusal && error.problem.status === 401 ? "revoked" : "unanswered") as
            | "revoked"
            | "unanswered",
      );
  }

  private revoke(active: ActiveAccount, reason: string): void {
    const { user } = active.account;
    if (this.active.get(user) !== active) return;
    this.active.delete(user);
    this.options.log(`account ${user}: ${reason}`);
    active.revocation.abort(reason);
  }

  /** If the file becomes invalid while the gateway runs, the accounts stay as they were. */
  private async reloadFile(): Promise<void> {
    try {
      this.file = await this.options.read();
      this.lastFileError = undefined;
    } catch (error) {
      const { message } = error as Error;
      if (message !== this.lastFileError && !this.isStopped)
        this.options.log(`${message}. The accounts stay as they were`);
      this.lastFileError = message;
    }
    for (const active of this.active.values()) {
      const entry = this.file.accounts.find(({ user }) => user === active.account.user);
      if (JSON.stringify(entry) === JSON.stringify(active.isListed ? active.entry : undefined)) continue;
      this.revoke(active, entry === undefined ? "the account has been removed" : "the account has been changed");
    }
  }

  private scheduleReview(): void {
    if (this.isStopped) return;
    const review = async () => {
      await this.reloadFile();
      await Promise.all(
        [...this.active.values()].map(async (active) => {
          if ((await this.identify(active.entry.key)) === "revoked" && !this.isStopped)
            this.revoke(active, KEY_REVOKED);
        }),
      );
      this.scheduleReview();
    };
    this.timer = setTimeout(review, this.options.reviewMillis ?? REVIEW_MILLIS).unref();
  }
}
