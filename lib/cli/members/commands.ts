import type { Command } from "commander";
import type { FirmsClient, FirmView } from "../../client/members.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { print, printJson, tableLines } from "../remote/printing.ts";
import { addMarketMakers } from "./market-makers.ts";

function firmLines(firms: readonly FirmView[]): string[] {
  const rows = firms.map(({ firm, mpids, clearingFirm, suspension }) => ({
    firm,
    role: mpids[0]?.role,
    mpids: mpids.map(({ mpid }) => mpid).join(" "),
    clearingFirm: clearingFirm ?? "none",
    standing: suspension ? `suspended: ${suspension.reason}` : clearingFirm === null ? "barred" : "active",
  }));
  return tableLines(rows, ["firm", "role", "mpids", "clearingFirm", "standing"]);
}

async function changeFirm(options: RemoteOptions, request: (firms: FirmsClient) => Promise<FirmView>): Promise<void> {
  const firm = await request(clientOf(options).firms);
  if (options.json) printJson(firm);
  else print(firmLines([firm]));
}

export function addMembers(program: Command): void {
  const group = program.command("firms").description("see firms, suspend them, and say who clears for them");

  remoteCommand(group, "list", "list the firms that you may see").action(async (options: RemoteOptions) => {
    const firms = await clientOf(options).firms.list();
    if (options.json) printJson({ firms });
    else print(firmLines(firms));
  });

  remoteCommand(group, "suspend <mpid> <reason...>", "suspend a firm and cancel its orders (operator)").action(
    (mpid: string, reason: string[], options: RemoteOptions) =>
      changeFirm(options, (firms) => firms.suspend(mpid.toUpperCase(), reason.join(" "))),
  );

  remoteCommand(group, "reinstate <mpid>", "end a firm's suspension (operator)").action(
    (mpid: string, options: RemoteOptions) => changeFirm(options, (firms) => firms.reinstate(mpid.toUpperCase())),
  );

  remoteCommand(group, "set-clearing <mpid> <clearingFirm>", "say who clears for a firm (operator)").action(
    (mpid: string, clearingFirm: string, options: RemoteOptions) =>
      changeFirm(options, (firms) => firms.setClearingFirm(mpid.toUpperCase(), clearingFirm.toUpperCase())),
  );

  remoteCommand(group, "end-clearing <mpid>", "remove a firm's clearing firm, which bars it from trading (operator)")
    .option("--voluntary", "it was the firm's choice, which terminates its registrations")
    .action((mpid: string, options: RemoteOptions & { voluntary?: boolean }) =>
      changeFirm(options, (firms) => firms.endClearing(mpid.toUpperCase(), options)),
    );

  addMarketMakers(program);
}
