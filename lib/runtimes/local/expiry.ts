import type { Services } from "../../core/services.ts";
import { Table } from "../../core/store/table.ts";
import { TABLES, type TableName } from "../../core/store/tables.ts";

/** Stands in for DynamoDB's time to live: deletes the table's items that expire before `epochSeconds`. */
export async function expireItems(services: Services, name: TableName, epochSeconds: number): Promise<void> {
  const { expiresBy } = TABLES[name];
  if (expiresBy === null) return;
  const table = new Table<{ pk: string; sk: string; expiresAt?: number }>(services, name);
  for await (const item of table.scan()) {
    if ((item[expiresBy] ?? epochSeconds) >= epochSeconds) continue;
    await table.delete(item, [{ attribute: expiresBy, below: epochSeconds }]);
  }
}

export async function expireAll(services: Services): Promise<void> {
  const epochSeconds = Math.floor(services.epochMillis() / 1000);
  for (const name of Object.keys(TABLES) as TableName[]) await expireItems(services, name, epochSeconds);
}
