const MAX_VALUE_LENGTH = 120;

/** Names the first place where two values differ as JSON, whatever the order of their fields. */
export function firstDifference(path: string, stored: unknown, expected: unknown): string | undefined {
  const [storedJson, expectedJson] = [JSON.stringify(stored), JSON.stringify(expected)];
  if (storedJson === expectedJson) return undefined;
  return differenceIn(path, JSON.parse(storedJson ?? "null"), JSON.parse(expectedJson ?? "null"));
}

function differenceIn(path: string, stored: unknown, expected: unknown): string | undefined {
  if (stored === expected) return undefined;
  if (!hasFields(stored) || !hasFields(expected) || Array.isArray(stored) !== Array.isArray(expected)) {
    return `${path} is stored as ${formatValue(stored)}, but comes out as ${formatValue(expected)}`;
  }
  for (const field of new Set([...Object.keys(stored), ...Object.keys(expected)])) {
    const inner = Array.isArray(stored) ? `${path}[${field}]` : `${path}.${field}`;
    const difference = differenceIn(inner, stored[field], expected[field]);
    if (difference !== undefined) return difference;
  }
  return undefined;
}

function hasFields(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function formatValue(value: unknown): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}
