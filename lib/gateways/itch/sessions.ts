import type { Day } from "../../engine/time.ts";
import type { MoldServer } from "../mold/index.ts";
import type { SoupClient, SoupSession } from "../soup/index.ts";
import { DayLog } from "./day-log.ts";

/** The day's session as both transports serve it. The day before stays, for clients that are still reading it. */
export class ItchSessions {
  today: DayLog;
  private yesterday: { readonly log: DayLog; readonly clients: Set<SoupClient> } | undefined;
  private clients = new Set<SoupClient>();
  private readonly folder: string;
  private mold: MoldServer | undefined;

  constructor(folder: string, today: DayLog) {
    this.folder = folder;
    this.today = today;
  }

  async attachMold(mold: MoldServer): Promise<void> {
    this.mold = mold;
    await mold.begin({ name: this.today.name, messages: this.today });
  }

  soupSession(account: SoupSession["account"]): SoupSession {
    const { today, clients } = this;
    const join = (client: SoupClient) => {
      clients.add(client);
      if (today !== this.today) void client.endSession();
      return { onClose: () => void clients.delete(client) };
    };
    return { name: today.name, messages: today, account, join };
  }

  /** `open` writes the new day's first messages. No one is sent any of them before it has written all. */
  async rollOver(day: Day, open: (log: DayLog) => void): Promise<void> {
    const [log, older] = [new DayLog(this.folder, day), this.yesterday];
    try {
      open(log);
    } catch (error) {
      log.close();
      throw error;
    }
    await this.mold?.begin({ name: log.name, messages: log }, 1);
    for (const client of older?.clients ?? []) client.drop("the session is two days old");
    older?.log.close();
    for (const client of this.clients) void client.endSession();
    this.yesterday = { log: this.today, clients: this.clients };
    this.today = log;
    this.clients = new Set();
    DayLog.removeBefore(this.folder, this.yesterday.log.day);
  }

  close(): void {
    this.yesterday?.log.close();
    this.today.close();
  }
}
