/** API Gateway's largest frame is 32 KB. */
const MAX_FRAME_BYTES = 32_000;

/** The messages, in order, in as few frames as hold them. */
export function updateFrames(header: object, messages: readonly object[]): string[] {
  const prefix = prefixOf({ type: "update", ...header, messages: [] });
  return pack(messages, prefix).map((list) => `${prefix}${list}]}`);
}

/** At least one part, so that an empty snapshot is sent too. */
export function snapshotFrames(header: object, items: readonly object[]): string[] {
  const prefix = (part: number, parts: number) => prefixOf({ type: "snapshot", ...header, part, parts, items: [] });
  const lists = items.length === 0 ? [""] : pack(items, prefix(items.length, items.length));
  return lists.map((list, index) => `${prefix(index + 1, lists.length)}${list}]}`);
}

/** The JSON of a frame whose last field is an empty list, up to where the list's items go. */
function prefixOf(frame: object): string {
  return JSON.stringify(frame).slice(0, -"]}".length);
}

function pack(items: readonly object[], prefix: string): string[] {
  const capacityBytes = MAX_FRAME_BYTES - Buffer.byteLength(`${prefix}]}`);
  const lists: string[][] = [];
  let bytesLeft = 0;
  for (const item of items) {
    const json = JSON.stringify(item);
    const bytes = Buffer.byteLength(json) + ",".length;
    if (bytes > bytesLeft) {
      lists.push([]);
      bytesLeft = capacityBytes;
    }
    lists.at(-1)?.push(json);
    bytesLeft -= bytes;
  }
  return lists.map((list) => list.join(","));
}
