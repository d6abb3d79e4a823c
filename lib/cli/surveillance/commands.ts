import { type Command, InvalidArgumentError, Option } from "commander";
import type { AlertFilter, AlertView, TrailedOrder, TrailLine } from "../../client/index.ts";
import { ALERT_KINDS } from "../../features/surveillance/alert.ts";
import { trailRow } from "../../features/surveillance/audit-trail/trail-rows.ts";
import { withReadOptions } from "../files/commands.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { print, printJson, tableLines } from "../remote/printing.ts";
import { alertLines, TRAIL_COLUMNS } from "./alert-lines.ts";

const upperCase = (text: string): string => text.toUpperCase();

function parseAlertId(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1.");
  return Number(text);
}

function collectFirm(text: string, firms: ReadonlyMap<string, string> = new Map()): Map<string, string> {
  const [, firm, list] = /^([^=]+)=([A-Z0-9]{1,8}(?:,[A-Z0-9]{1,8})*)$/i.exec(text) ?? [];
  if (firm === undefined || list === undefined) throw new InvalidArgumentError("It must be like Acme=ABCD,ABCE.");
  const mpids = upperCase(list).split(",");
  const taken = mpids.find((mpid) => (firms.get(mpid) ?? firm) !== firm);
  if (taken !== undefined) throw new InvalidArgumentError(`${taken} already belongs to ${firms.get(taken)}.`);
  return new Map([...firms, ...mpids.map((mpid) => [mpid, firm] as const)]);
}

async function listAlerts(options: RemoteOptions & AlertFilter): Promise<void> {
  const { symbol, date, kind, mpid } = options;
  const alerts: AlertView[] = [];
  for await (const alert of clientOf(options).surveillance.alerts({ symbol, date, kind, mpid })) alerts.push(alert);
  if (options.json) return printJson(alerts);
  const rows = alerts.map((alert) => ({
    ...alert,
    time: alert.time.slice(0, 19).replace("T", " "),
    mpids: alert.mpids.join(","),
  }));
  print(tableLines(rows, ["symbol", "alertId", "time", "kind", "mpids", "occurrence", "summary"]));
}

async function showTrail(order: TrailedOrder, options: RemoteOptions): Promise<void> {
  const client = clientOf(options);
  const { mpid: own } = await client.me();
  if (own === null && order.mpid === undefined) throw new Error("the operator needs --mpid, to say whose order it is");
  const lines: TrailLine[] = [];
  for await (const line of client.surveillance.trail({ ...order, mpid: order.mpid === own ? undefined : order.mpid })) {
    lines.push(line);
  }
  if (options.json) printJson(lines);
  else print(tableLines(lines.map(trailRow), TRAIL_COLUMNS));
}

export function addSurveillance(program: Command): void {
  const surveil = program.command("surveil").description("run a file through the engine, and print its alerts");
  withReadOptions(surveil, "2026-03-02")
    .option("--json", "print one alert a line, with its events")
    .option("--evidence", "print each alert's events")
    .option("--firm <NAME=A,B>", "MPIDs that are one party; may be repeated", collectFirm)
    .action(async (path, options) => (await import("./surveil.ts")).surveil(path, options));

  remoteCommand(program, "alerts", "as the operator: list MarketWatch's alerts")
    .option("--symbol <symbol>", "in this symbol alone", upperCase)
    .option("--date <YYYY-MM-DD>", "of this day alone")
    .option("--mpid <mpid>", "about this member alone", upperCase)
    .addOption(new Option("--kind <kind>", "of this kind alone").choices(ALERT_KINDS))
    .action(listAlerts);

  remoteCommand(program, "alert <symbol>", "as the operator: print an alert with the events that show it")
    .argument("<alertId>", "its number in the symbol", parseAlertId)
    .action(async (symbol: string, alertId: number, options: RemoteOptions) => {
      const alert = await clientOf(options).surveillance.alert(upperCase(symbol), alertId);
      if (options.json) printJson(alert);
      else print(alertLines(alert, true));
    });

  remoteCommand(program, "trail <symbol> <clientOrderId>", "print every command and event that touched an order")
    .option("--mpid <mpid>", "for the operator: whose order it is", upperCase)
    .option("--date <YYYY-MM-DD>", "the day of its entry (default: the latest order with this id)")
    .action((symbol: string, clientOrderId: string, options: RemoteOptions & Pick<TrailedOrder, "mpid" | "date">) =>
      showTrail({ symbol: upperCase(symbol), clientOrderId, mpid: options.mpid, date: options.date }, options),
    );
}
