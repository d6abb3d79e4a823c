/** How many symbols a handler reads or queues commands for concurrently. */
export const SYMBOLS_AT_ONCE = 25;

export function chunksOf<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** Results are in the items' order. After a failure it starts nothing new, awaits what is running, and then throws. */
export async function mapConcurrently<T, R>(
  items: readonly T[],
  concurrency: number,
  work: (item: T, index: number) => Promise<R>,
): Promise<R[]> {
  if (items.length === 1) return [await work(items[0] as T, 0)];
  const results: R[] = [];
  const failures: unknown[] = [];
  const waiting = items.entries();
  const drain = async () => {
    for (const [index, item] of waiting) {
      if (failures.length > 0) return;
      results[index] = await work(item, index);
    }
  };
  const workers = Math.min(concurrency, items.length);
  await Promise.all(Array.from({ length: workers }, () => drain().catch((error) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
  return results;
}
