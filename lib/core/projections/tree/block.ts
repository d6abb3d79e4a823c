// The stored text of one block of a run.

/** A key is ASCII and sorts below `LAST_KEY`, so JavaScript and the store sort keys alike. */
export type Row = readonly [key: string, value: unknown];

/** A run's rows with keys above `after` and up to `through`, which is the item's `sk`. Read a value with `valueIn`. */
export interface Block {
  readonly after: string;
  readonly through: string;
  readonly rows: readonly Row[];
}

/** A row's stored JSON. It is parsed lazily, because a merge copies most rows and a lookup skips most. */
class Unparsed {
  readonly json: string;

  constructor(json: string) {
    this.json = json;
  }
}

export function valueIn([, value]: Row): unknown {
  return value instanceof Unparsed ? JSON.parse(value.json)[1] : value;
}

export function jsonOf(row: Row): string {
  return row[1] instanceof Unparsed ? row[1].json : JSON.stringify(row);
}

/** JSON in which each row has a line of its own. */
export function blockText(after: string, rowsAsJson: readonly string[]): string {
  return `{"after":${JSON.stringify(after)},"rows":[\n${rowsAsJson.join(",\n")}]}`;
}

/** A block may also be JSON on one line, which is parsed whole. */
export function parseBlock(text: string, through: string): Block {
  const firstBreak = text.indexOf("\n");
  if (firstBreak < 0) return { ...JSON.parse(text), through };
  const { after } = JSON.parse(`${text.slice(0, firstBreak)}]}`);
  const lines = text.slice(firstBreak + 1, -"]}".length);
  return { after, through, rows: lines === "" ? [] : lines.split(",\n").map(rowOf) };
}

function rowOf(json: string): Row {
  const key = json.slice('["'.length, json.indexOf('"', '["'.length));
  return key.includes("\\") ? JSON.parse(json) : [key, new Unparsed(json)];
}
