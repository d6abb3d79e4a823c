// Writes large JSON straight into a reused buffer, without building it as one string.

/** The JSON of this many orders or events is small enough that V8 allocates no new pages for the string. */
const SLICE_ITEMS = 100;
/** Long lists are looked for down to this depth. */
const MAX_DEPTH = 5;
const INITIAL_BUFFER_BYTES = 64 * 1024;
const MAX_REUSED_BUFFER_BYTES = 8 * 1024 * 1024;

/** All callers can share it, because writing is synchronous. */
let scratch = Buffer.allocUnsafeSlow(INITIAL_BUFFER_BYTES);

/**
 * Encodes plain data as lines of JSON in UTF-8. The bytes are valid only until the next call. With `hasLongLists`, long
 * lists are written in slices: one large string would be copied twice, which costs more than building it.
 */
export function jsonLines(values: readonly unknown[], hasLongLists: boolean): Buffer {
  if (scratch.length > MAX_REUSED_BUFFER_BYTES) scratch = Buffer.allocUnsafeSlow(INITIAL_BUFFER_BYTES);
  let length = 0;

  function write(text: string): void {
    const needed = length + 3 * text.length;
    if (needed > scratch.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(needed, 2 * scratch.length));
      scratch.copy(larger, 0, 0, length);
      scratch = larger;
    }
    length += scratch.write(text, length);
  }

  function writeSlices(list: readonly unknown[]): void {
    for (let start = 0; start < list.length; start += SLICE_ITEMS) {
      const sliceStart = length;
      write(JSON.stringify(list.slice(start, start + SLICE_ITEMS)));
      // A comma replaces the brackets between two slices.
      if (start > 0) scratch.write(",", sliceStart);
      length--;
    }
    write("]");
  }

  function writeValue(value: unknown, depth: number): void {
    if (typeof value !== "object" || value === null || depth === 0) return write(JSON.stringify(value) ?? "null");
    const isList = Array.isArray(value);
    if (isList && value.length > SLICE_ITEMS) return writeSlices(value);
    write(isList ? "[" : "{");
    let separator = "";
    for (const [name, member] of Object.entries(value)) {
      if (member === undefined && !isList) continue;
      write(isList ? separator : `${separator}${JSON.stringify(name)}:`);
      writeValue(member, depth - 1);
      separator = ",";
    }
    write(isList ? "]" : "}");
  }

  for (const [index, value] of values.entries()) {
    if (index > 0) write("\n");
    writeValue(value, hasLongLists ? MAX_DEPTH : 0);
  }
  return scratch.subarray(0, length);
}

export function isLongList(list: unknown): boolean {
  return Array.isArray(list) && list.length > SLICE_ITEMS;
}
