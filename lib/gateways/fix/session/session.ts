import { fromEpochMillis } from "../../../protocol/eastern.ts";
import type { Account } from "../../accounts/accounts.ts";
import { SessionLog } from "../../log/index.ts";
import { OrderEntry, type OrderEntryRecord, type OrderEvent, type Request } from "../../order-entry/index.ts";
import type { Connection } from "../../server/connection.ts";
import { MSG_TYPES } from "../codec/tags.ts";
import type { Fields } from "../codec/writer.ts";
import type { FixAttachment } from "../dialect/attachment.ts";
import { reportOf } from "../dialect/reports.ts";
import { toStored, typeOf } from "./stored-messages.ts";

const FORMAT = 1;
const MILLIS_PER_DAY = 86_400_000;
const REPORTS: ReadonlySet<string> = new Set([MSG_TYPES.executionReport, MSG_TYPES.cancelReject]);

/**
 * Stored in the same record as a message's effects, so a message is both handled and counted, or neither. The field
 * names are a stored format.
 */
interface SessionState {
  readonly format: number;
  /** When the numbers last began at 1, in milliseconds since 1970. */
  began: number;
  /** The number that the client's next message must have. */
  expected: number;
  /** While nobody is logged on: the first outbound message that has not been sent. */
  unsentFrom: number | null;
  isDisabled: boolean;
}

/** An account's inbound and outbound sequences and its orders. They persist across connections and restarts. */
export class FixSession {
  readonly account: Account;
  readonly log: SessionLog<OrderEntryRecord<FixAttachment, SessionState>>;
  readonly orderEntry: OrderEntry<FixAttachment, SessionState>;
  readonly state: SessionState;
  readonly logLine: (line: string) => void;
  readonly pendingReplaces = new Map<string, FixAttachment | undefined>();
  connection: Connection | undefined;
  /** Resolves once order entry knows its starting point in the venue's reports. */
  attached: Promise<void> = Promise.resolve();
  private savedExpected: number;

  constructor(account: Account, path: string, logLine: (line: string) => void) {
    this.account = account;
    this.logLine = logLine;
    this.log = new SessionLog(path);
    try {
      this.state = this.recover();
      this.savedExpected = this.state.expected;
      this.orderEntry = new OrderEntry({
        log: this.log,
        mpid: account.mpid,
        ...(account.portSettings.dropCopy && { dropCopy: true }),
        render: (event, number) => this.render(event, number),
        onError: (error) => logLine(error instanceof Error ? error.message : String(error)),
      });
    } catch (error) {
      this.log.close();
      throw error;
    }
  }

  /** Engines begin again at 1 each day, by UTC or by New York, and many do so without ResetSeqNumFlag. */
  get isFromEarlierDay(): boolean {
    const [then, now] = [this.state.began, Date.now()];
    return (
      Math.floor(then / MILLIS_PER_DAY) < Math.floor(now / MILLIS_PER_DAY) ||
      fromEpochMillis(then).day < fromEpochMillis(now).day
    );
  }

  send(type: string, fields: Fields = {}): void {
    this.log.append([toStored(type, fields)], { own: this.stateToSave() });
  }

  submit(request: Request<FixAttachment>): void {
    const isReplace = request.type === "replace" || request.type === "reenter";
    if (isReplace && request.id !== undefined && !this.orderEntry.isIdUsed(request.id))
      this.pendingReplaces.set(request.id, request.note);
    this.orderEntry.submit(request, this.stateToSave());
  }

  /** Stores the expected sequence number, for a message that had no other effect. */
  saveExpected(): void {
    if (this.savedExpected !== this.state.expected) this.log.append([], { own: this.stateToSave() });
  }

  /** Restarts both sequences. Returns the reports that were never sent, so that they can be sent under new numbers. */
  reset(): Buffer[] {
    const { unsentFrom, began } = this.state;
    const unsent = unsentFrom === null ? [] : this.log.read(unsentFrom, Number.POSITIVE_INFINITY);
    Object.assign(this.state, { began: Math.max(Date.now(), began + 1), expected: 1, unsentFrom: null });
    this.orderEntry.reset(this.stateToSave());
    return unsent.filter((stored) => REPORTS.has(typeOf(stored)));
  }

  connect(connection: Connection): void {
    this.connection = connection;
    this.state.unsentFrom = null;
    const { cancelOnDisconnect, dropCopy } = this.account.portSettings;
    this.orderEntry.connected({ cancelOnDisconnect: cancelOnDisconnect && !dropCopy });
  }

  disconnect(unsentFrom: number): void {
    this.connection = undefined;
    this.state.unsentFrom = unsentFrom;
    this.log.append([], { own: this.stateToSave() });
    this.orderEntry.disconnected();
  }

  async close(reason: string): Promise<void> {
    this.connection?.end(reason);
    await this.orderEntry.drainAndClose();
    this.log.close();
  }

  private stateToSave(): SessionState {
    this.savedExpected = this.state.expected;
    return { ...this.state };
  }

  private recover(): SessionState {
    let state: SessionState = { format: FORMAT, began: Date.now(), expected: 1, unsentFrom: 1, isDisabled: false };
    for (const { data } of this.log.records()) state = data?.own ?? state;
    if (state.format !== FORMAT)
      throw new Error(`${this.log.path} has FIX format ${state.format}, and this release reads ${FORMAT}`);
    state.unsentFrom ??= this.log.count + 1;
    this.log.append([], { own: { ...state } });
    return state;
  }

  private render(event: OrderEvent<FixAttachment>, number: number): Buffer[] {
    if (event.type !== "suspended" && "request" in event) this.pendingReplaces.delete(event.request?.id ?? "");
    const execId = `${this.state.began.toString(36)}-${number}`;
    const report = reportOf(event, { mpid: this.account.mpid, execId, order: (id) => this.orderEntry.order(id) });
    return report === undefined ? [] : [toStored(report.type, report.fields)];
  }
}
