import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Account } from "../../accounts/accounts.ts";
import type { GatewayContext } from "../../server/context.ts";
import { FixSession } from "./session.ts";

interface Opened {
  readonly account: Account;
  readonly session: Promise<FixSession>;
}

/** The open sessions, one for each account. Each tracks its orders whether or not anyone is logged on. */
export class FixSessions {
  private readonly context: GatewayContext;
  private readonly opened = new Map<string, Opened>();
  private readonly closing = new Map<string, Promise<void>>();
  private isStopped = false;

  constructor(context: GatewayContext) {
    this.context = context;
  }

  /** Reopens the stored sessions. One that fails is logged, and tried again at its logon. */
  async resume(): Promise<void> {
    const stored = this.context.accounts.all().filter((account) => existsSync(this.pathOf(account)));
    await Promise.all(
      stored.map((account) => this.sessionOf(account).catch((error) => this.logLine(account, error.message))),
    );
  }

  async sessionOf(account: Account): Promise<FixSession> {
    if (this.isStopped) throw new Error("the gateway is stopping");
    if (account.revoked.aborted) throw new Error(String(account.revoked.reason));
    const known = this.opened.get(account.id);
    if (known !== undefined) return known.session;
    const opened = { account, session: this.open(account) };
    this.opened.set(account.id, opened);
    account.revoked.addEventListener("abort", () => this.close(opened, String(account.revoked.reason)));
    opened.session.catch(() => this.close(opened, "the session did not open"));
    return opened.session;
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    for (const opened of this.opened.values()) this.close(opened, "the gateway is stopping");
    await Promise.all(this.closing.values());
  }

  private async open(account: Account): Promise<FixSession> {
    await this.closing.get(account.id);
    const session = new FixSession(account, this.pathOf(account), (line) => this.logLine(account, line));
    // A logon waits for `attached`. Closing must not, as the venue may be away.
    session.attached = session.orderEntry.attach(account.client);
    session.attached.catch((error) => {
      const opened = this.opened.get(account.id);
      if (opened?.account === account) this.close(opened, error.message);
    });
    return session;
  }

  private close(opened: Opened, reason: string): void {
    if (this.opened.get(opened.account.id) !== opened) return;
    const { account, session } = opened;
    this.opened.delete(account.id);
    const closed = session.then(
      (open) => open.close(reason).catch((error) => this.logLine(account, error.message)),
      () => {},
    );
    this.closing.set(account.id, closed);
  }

  /** A drop copy's log is of another kind than an order session's, so an account that changes over keeps both. */
  private pathOf({ id, portSettings }: Account): string {
    return join(this.context.directory, "fix", `${id}${portSettings.dropCopy ? ".drop" : ""}.log`);
  }

  private logLine({ user }: Account, line: string): void {
    this.context.log(`FIX ${user} ${line}`);
  }
}
