import { VENUE_COMP_ID } from "./codec/tags.ts";

interface QuickfixLogon {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly password: string;
}

/**
 * The settings of a QuickFIX initiator. QuickFIX for C++ has no setting for a password, nor for SenderSubID, so the
 * password follows the user's name in SenderCompID.
 */
export function quickfixConfiguration({ host, port, user, password }: QuickfixLogon): string {
  return [
    "[DEFAULT]",
    "ReconnectInterval=5",
    "[SESSION]",
    "ConnectionType=initiator",
    "BeginString=FIX.4.2",
    `SenderCompID=${user}.${password}`,
    `TargetCompID=${VENUE_COMP_ID}`,
    `SocketConnectHost=${host}`,
    `SocketConnectPort=${port}`,
    "HeartBtInt=30",
    "StartTime=00:00:00",
    "EndTime=00:00:00",
    "FileStorePath=store",
    "DataDictionary=FIX42.xml",
    "ValidateUserDefinedFields=N",
    "",
  ].join("\n");
}
