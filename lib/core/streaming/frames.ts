/** API Gateway's largest frame is 32 KB. */
const MAX_FRAME_BYTES = 32_000;

/** The messages, in order, in as few frames as hold them. */
export function updateFrames(header: object, messages: readonly object[]): string[] {
  const opening = openingOf({ type: "update", ...header, messages: [] });
  return pack(messages, opening).map((list) => `${opening}${list}]}`);
}

/** At least one part, so that an empty snapshot is sent too. */
export function snapshotFrames(header: object, items: readonly object[]): string[] {
  const opening = (part: number, parts: number) => openingOf({ type: "snapshot", ...header, part, parts, items: [] });
  const lists = items.length === 0 ? [""] : pack(items, opening(items.length, items.length));
  return lists.map((list, index) => `${opening(index + 1, lists.length)}${list}]}`);
}

/** The JSON of a frame whose last field is an empty list, up to where the list's items go. */
function openingOf(frame: object): string {
  return JSON.stringify(frame).slice(0, -"]}".length);
}

function pack(items: readonly object[], opening: string): string[] {
  const room = MAX_FRAME_BYTES - Buffer.byteLength(`${opening}]}`);
  const lists: string[][] = [];
  let left = 0;
  for (const item of items) {
    const json = JSON.stringify(item);
    const bytes = Buffer.byteLength(json) + ",".length;
    if (bytes > left) {
      lists.push([]);
      left = room;
    }
    lists.at(-1)?.push(json);
    left -= bytes;
  }
  return lists.map((list) => list.join(","));
}
