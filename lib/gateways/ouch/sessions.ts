import { existsSync } from "node:fs";
import { join } from "node:path";
import { VenueClient } from "../../client/index.ts";
import type { Account } from "../accounts/accounts.ts";
import type { GatewayContext } from "../server/context.ts";
import { OuchSession } from "./session.ts";
import { VenueClock } from "./venue-clock.ts";

const POLL_INTERVAL_MILLIS = { real: 5_000, simulated: 500 };

/** The accounts' sessions, kept in step with the venue's day. */
export class OuchSessions {
  readonly #context: GatewayContext;
  readonly #clock: VenueClock;
  readonly #opened = new Map<Account, Promise<OuchSession>>();
  readonly #running = new Set<OuchSession>();
  /** By account id. A changed account has the same file, and must wait until the old session has closed it. */
  readonly #closing = new Map<string, Promise<void>>();
  #timer: NodeJS.Timeout | undefined;
  #lastError: string | undefined;
  #isStopped = false;

  constructor(context: GatewayContext) {
    this.#context = context;
    this.#clock = new VenueClock(new VenueClient({ url: context.url, attempts: 1 }));
    this.#schedulePoll();
  }

  /** Reopens the stored sessions, so that they track their orders before anyone logs in. */
  resume(): void {
    for (const account of this.#context.accounts.all()) {
      if (existsSync(this.#pathOf(account))) this.#sessionOf(account).catch((error) => this.#logError(error));
    }
  }

  async current(account: Account): Promise<OuchSession> {
    const session = await this.#sessionOf(account);
    const now = await this.#clock.now();
    if (!this.#running.has(session)) throw new Error("the account's session has been closed");
    session.syncWithClock(now, false);
    return session;
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    for (const account of [...this.#opened.keys()]) this.#close(account, "the gateway is stopping");
    await Promise.all(this.#closing.values());
  }

  #sessionOf(account: Account): Promise<OuchSession> {
    const known = this.#opened.get(account);
    if (known !== undefined) return known;
    if (this.#isStopped || account.revoked.aborted) return Promise.reject(new Error("the account's session is closed"));
    const opening = this.#open(account);
    this.#opened.set(account, opening);
    const close = () => this.#close(account, String(account.revoked.reason));
    account.revoked.addEventListener("abort", close);
    opening.catch(() => {
      this.#opened.delete(account);
      account.revoked.removeEventListener("abort", close);
    });
    return opening;
  }

  async #open(account: Account): Promise<OuchSession> {
    await this.#closing.get(account.id);
    const session = new OuchSession(account, this.#pathOf(account), this.#clock, (error) =>
      this.#logError(error, account),
    );
    try {
      await session.start();
    } catch (error) {
      await session.close("the session could not start");
      throw error;
    }
    this.#running.add(session);
    return session;
  }

  #close(account: Account, reason: string): void {
    const opening = this.#opened.get(account);
    if (opening === undefined) return;
    this.#opened.delete(account);
    const closing = opening.then((session) => {
      this.#running.delete(session);
      return session.close(reason);
    });
    this.#closing.set(
      account.id,
      closing.catch((error) => this.#logError(error, account)),
    );
  }

  #schedulePoll(): void {
    if (this.#isStopped) return;
    const poll = async () => {
      if (this.#running.size > 0) await this.#poll().catch((error) => this.#logError(error));
      this.#schedulePoll();
    };
    this.#timer = setTimeout(poll, POLL_INTERVAL_MILLIS[this.#clock.isReal ? "real" : "simulated"]).unref();
  }

  async #poll(): Promise<void> {
    const now = await this.#clock.read();
    const isAfterHours = await this.#clock.isAfterHours(now);
    for (const session of this.#running) {
      try {
        session.syncWithClock(now, isAfterHours);
      } catch (error) {
        this.#logError(error, session.account);
      }
    }
  }

  /** An error that repeats is logged once. */
  #logError(error: unknown, account?: Account): void {
    const text = `OUCH${account ? ` ${account.user}` : ""}: ${error instanceof Error ? error.message : error}`;
    if (text !== this.#lastError && !this.#isStopped) this.#context.log(text);
    this.#lastError = text;
  }

  #pathOf({ id }: Account): string {
    return join(this.#context.directory, "ouch", `${id}.log`);
  }
}
