import type { SymbolStatus, VenueClient } from "../../client/index.ts";
import type { Command } from "../../protocol/commands.ts";
import type { MarketEvent } from "../../protocol/events.ts";

/** The props of each panel that acts on the selected symbol. */
export interface SymbolPanelProps {
  readonly client: VenueClient;
  readonly status: SymbolStatus;
  /** Called after a command that may have changed the status. */
  onChanged(): void;
}

/** The venue reports a rejected command as an event. This throws it, so that it shows like any other error. */
export async function runCommandOrThrow(client: VenueClient, command: Command): Promise<MarketEvent[]> {
  const events = await client.runCommands([command]);
  for (const event of events) {
    if (event.type !== "rejected" || event.request !== command.type) continue;
    throw new Error(`Refused: ${event.message}`);
  }
  return events;
}

export function isOffering({ halted, code }: SymbolStatus): boolean {
  return halted && (code === "IPO1" || code === "IPOQ");
}
