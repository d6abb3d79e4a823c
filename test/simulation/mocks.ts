import { vi } from "vitest";

/**
 * These mocks put what the handlers use outside `Services` (randomness, timers and the garbage collector) under the
 * control of the running simulation. Import this before any of the venue's code.
 */
const running = vi.hoisted(() => ({ cloud: undefined }));

vi.mock("node:crypto", async (original) => ({
  ...(await original()),
  randomBytes: (count) => running.cloud.random.bytes(count),
  randomUUID: () => running.cloud.random.bytes(16).toString("hex"),
}));

vi.mock("node:zlib", async (original) => {
  const zlib = await original();
  const overOneChunk = Buffer.alloc(360_000, "padding");
  return {
    ...zlib,
    // Inflating ignores what follows the data, so some of the journal's small texts can be made to need chunks.
    deflateRawSync(text, options) {
      const data = zlib.deflateRawSync(text, options);
      const isPadded = options?.dictionary && data.length % (String(text).startsWith("{") ? 16 : 192) === 0;
      return isPadded ? Buffer.concat([data, overOneChunk]) : data;
    },
  };
});

// A run is far too short for a snapshot to fall due by itself.
vi.mock("../../lib/core/journal/book-snapshot.ts", async (original) => ({
  ...(await original()),
  isSnapshotDue: ({ backlog }) => backlog.entries >= 6,
}));

// Without gap repair, a consumer reads only the entries for which it has received a stream record.
vi.mock("../../lib/core/journal/read.ts", async (original) => {
  const read = await original();
  async function* onlyReceived(items, receivedKeys) {
    for await (const item of items) if (receivedKeys.has(`${item.pk}/${item.sk}`)) yield item;
  }
  return {
    ...read,
    itemsAfter(services, ...range) {
      const { receivedKeys, cloud } = services.process;
      const items = read.itemsAfter(services, ...range);
      return receivedKeys && cloud.disabledSafeguard === "gapRepair" ? onlyReceived(items, receivedKeys) : items;
    },
  };
});

function globalsOf({ timeline }) {
  const setInterval = (callback, millis) => {
    const timer = {};
    const repeat = () => {
      timer.step = timeline.after(millis, repeat);
      callback();
    };
    timer.step = timeline.after(millis, repeat);
    return timer;
  };
  class StrongRef {
    constructor(target) {
      this.deref = () => target;
    }
  }
  return { setInterval, clearInterval: (timer) => timeline.cancel(timer.step), WeakRef: StrongRef };
}

/**
 * Runs `work` with the mocks bound to `cloud`. Each of `replacements` is `[object, property, value]`, undone
 * afterwards.
 */
export async function withMocks(cloud, replacements, work) {
  const all = [
    ...Object.entries(globalsOf(cloud)).map(([name, value]) => [globalThis, name, value]),
    [Math, "random", () => cloud.random.fraction()],
    [running, "cloud", cloud],
    ...replacements,
  ];
  const originals = all.map(([object, name]) => [object, name, object[name]]);
  for (const [object, name, value] of all) object[name] = value;
  try {
    return await work();
  } finally {
    for (const [object, name, value] of originals) object[name] = value;
  }
}
