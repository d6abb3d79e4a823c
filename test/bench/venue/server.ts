import { open } from "node:fs/promises";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

// The process that a benchmark measures: a venue of some checkout, or the bare server that it is compared with.

/** Parses JSON, appends it to a file, and answers once that is synced. All who wait share one write and one sync. */
async function startBare(folder: string) {
  const file = await open(join(folder, "log"), "a");
  let waiting = [];
  let isWriting = false;
  async function write() {
    isWriting = true;
    while (waiting.length > 0) {
      const group = waiting;
      waiting = [];
      await file.write(group.map(({ line }) => line).join(""));
      await file.datasync();
      for (const { line, response } of group) response.writeHead(201, { "content-type": "application/json" }).end(line);
    }
    isWriting = false;
  }
  const server = createServer((request, response) => {
    const chunks = [];
    request.on("data", (chunk) => chunks.push(chunk));
    request.on("end", () => {
      waiting.push({ line: `${JSON.stringify(JSON.parse(Buffer.concat(chunks).toString()))}\n`, response });
      if (!isWriting) void write();
    });
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { url: `http://127.0.0.1:${server.address().port}`, stop: () => file.close() };
}

async function startCrossbook(checkout: string, options: object) {
  // A package can refer to itself by name, so each checkout's own `exports` say where its local venue is.
  const entry = createRequire(resolve(checkout, "package.json")).resolve("crossbook/local");
  const { startVenue } = await import(pathToFileURL(entry).href);
  return startVenue({ port: 0, empty: true, ...options });
}

process.once("message", async ({ checkout, options }) => {
  const server = await (checkout ? startCrossbook(checkout, options) : startBare(options.dataDirectory));
  process.on("message", async (request) => {
    if (request === "stop") return server.stop().then(() => process.exit(0));
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    process.send({ cpuMillis: (userCPUTime + systemCPUTime) / 1000, peakMegabytes: maxRSS / 1024 });
  });
  process.send({ url: server.url, operator: server.keys?.operator });
});
