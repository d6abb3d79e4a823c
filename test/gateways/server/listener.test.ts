import { expect, it, onTestFinished } from "vitest";
import { listen } from "../../../lib/gateways/server/listener.ts";
import { newCertificate } from "../certificate.ts";
import { dial, eventually } from "../support.ts";

function echo(connection) {
  connection.onEnding((reason) => `bye: ${reason}`);
  connection.onData((bytes) => {
    const text = String(bytes);
    if (text === "throw") throw new Error("it threw");
    if (text === "reject") return Promise.reject(new Error("it rejected"));
    if (text === "logon") connection.loggedOn();
    connection.write(bytes);
  });
}

async function serving(options = {}, accept = echo) {
  const logs = [];
  const listener = await listen({ host: "127.0.0.1", port: 0, log: (line) => logs.push(line), ...options }, accept);
  onTestFinished(() => listener.stop());
  return { ...listener, logged: (pattern) => eventually(() => expect(logs.join("\n")).toMatch(pattern)) };
}

async function say(client, text) {
  client.socket.write(text);
  await eventually(() => expect(client.text().endsWith(text)).toBe(true));
  return client;
}

it.each(["throw", "reject"])("ends only the connection whose handler fails: %s", async (word) => {
  const { port } = await serving();
  const [faulty, other] = [await dial(port), await dial(port)];
  faulty.socket.write(word);
  await faulty.closed;
  expect(faulty.text()).toMatch(/^bye: it (threw|rejected)$/);
  await say(other, "still here");
});

it("ends a connection that does not log on in time, and every connection at the stop", async () => {
  let count = 0;
  const { port, stop } = await serving({ limits: { logonMillis: 500 } }, (connection) => {
    echo(connection);
    if (++count === 1) connection.loggedOn();
  });
  const [member, idler] = [await dial(port), await dial(port)];
  await idler.closed;
  expect(idler.text()).toBe("bye: no logon within 0.5 s");
  await stop();
  await member.closed;
  expect(member.text()).toBe("bye: the gateway is stopping");
});

it("bounds the connections of a port, and those of one address that have not logged on", async () => {
  const { port, logged } = await serving({ limits: { connections: 2, strangersPerAddress: 1 } });
  const first = await say(await dial(port), "hello");
  await (await dial(port)).closed;
  await logged(/refused: 1 connections from its address have yet to log on/);
  await say(first, "logon");
  await say(await dial(port), "logon");
  await (await dial(port)).closed;
  await logged(/refused: 2 connections are open/);
});

it.each([
  ["ignores", /not reading: over 100000 bytes wait for it/],
  ["heeds", /not reading: it took nothing for 0.2 s/],
])("ends a client that never reads, where the writer %s the back pressure", async (way, reason) => {
  const { port, logged } = await serving({ limits: { unsentBytes: 100_000, stallMillis: 200 } }, (connection) =>
    connection.onData(async () => {
      while (connection.isOpen)
        if (!connection.write(Buffer.alloc(50_000)) && way === "heeds") await connection.drained();
    }),
  );
  (await dial(port)).socket.pause().write("go");
  await logged(reason);
});

it("speaks TLS, and ends a client that does not or that never begins", async () => {
  const tls = newCertificate();
  const { port, logged } = await serving({ tls, limits: { logonMillis: 1_000 } });
  const secure = await say(await dial(port, { ca: tls.cert, servername: "localhost" }), "logon");
  const [plain, silent] = [await dial(port), await dial(port)];
  plain.socket.write("8=FIX.4.2 in clear text");
  await Promise.all([plain.closed, silent.closed]);
  await logged(/the connection failed: wrong version number/);
  await logged(/no logon within 1 s/);
  await say(secure, "still here");
});

it("names a port that is in use, or takes a free one if it may", async () => {
  const { port } = await serving();
  await expect(serving({ port, name: "FIX" })).rejects.toThrow(`FIX on 127.0.0.1:${port}: the port is in use`);
  await say(await dial((await serving({ port, orFreePort: true })).port), "hello");
});
