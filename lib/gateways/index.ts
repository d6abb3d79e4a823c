export type { AccountEntry, AccountsFile } from "./accounts/accounts-file.ts";
export { type RunningGateway, startGateway } from "./gateway.ts";
export type {
  Destination as MoldDestination,
  GatewayOptions,
  Limits as GatewayLimits,
  PortOptions,
  Ports as GatewayPorts,
  TlsFiles,
} from "./options.ts";
