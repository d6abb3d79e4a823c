import { vi } from "vitest";

/**
 * What the handlers reach without `Services` (randomness, timers and the garbage collector) is bent to
 * the running world here. Import this before any of the venue's code.
 */
const running = vi.hoisted(() => ({ world: undefined }));

vi.mock("node:crypto", async (original) => ({
  ...(await original()),
  randomBytes: (count) => running.world.chance.bytes(count),
  randomUUID: () => running.world.chance.bytes(16).toString("hex"),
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
vi.mock("../../lib/core/journal/snapshot.ts", async (original) => ({
  ...(await original()),
  isSnapshotDue: ({ backlog }) => backlog.entries >= 6,
}));

// Without gap repair, a consumer takes only the entries of which the stream has told it.
vi.mock("../../lib/core/journal/read.ts", async (original) => {
  const read = await original();
  async function* onlyHeard(items, heard) {
    for await (const item of items) if (heard.has(`${item.pk}/${item.sk}`)) yield item;
  }
  return {
    ...read,
    itemsAfter(services, ...range) {
      const { heard, world } = services.process;
      const items = read.itemsAfter(services, ...range);
      return heard && world.sabotage === "gapRepair" ? onlyHeard(items, heard) : items;
    },
  };
});

function globalsOf({ timeline }) {
  const setInterval = (act, millis) => {
    const timer = {};
    const repeat = () => {
      timer.step = timeline.after(millis, repeat);
      act();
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

/** Runs `work` within the world. Each of `replacements` is `[object, property, value]`, and holds for that long. */
export async function within(world, replacements, work) {
  const all = [
    ...Object.entries(globalsOf(world)).map(([name, value]) => [globalThis, name, value]),
    [Math, "random", () => world.chance.fraction()],
    [running, "world", world],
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
