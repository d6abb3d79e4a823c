export function chunksOf<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** Results come in the items' order. After a failure nothing new starts, and what had started ends before the throw. */
export async function mapConcurrently<T, R>(
  items: readonly T[],
  atOnce: number,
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
  const lanes = Math.min(atOnce, items.length);
  await Promise.all(Array.from({ length: lanes }, () => drain().catch((error) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
  return results;
}
