import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MILLIS = 100;
/** It counts as idle once it has used under this share of a core for this many polls in a row. */
const IDLE = { share: 0.15, polls: 15 };

/** A server in a process of its own, and a client with kept-alive connections to it. */
export class ServerProcess {
  url = "";
  operator = "";
  private readonly agent = new Agent({ keepAlive: true });
  private readonly child: ChildProcess = fork(new URL("server.js", import.meta.url));

  /** Without a checkout, it is the bare server. */
  static async start(checkout: string | undefined, options: object): Promise<ServerProcess> {
    const server = new ServerProcess();
    return Object.assign(server, await server.ask({ checkout, options }));
  }

  usage(): Promise<{ cpuMillis: number; peakMegabytes: number }> {
    return this.ask("usage");
  }

  /** Waits until the work in the background is done too, and gives the time at which it was. */
  async idle(): Promise<number> {
    let busyUntil = performance.now();
    let { cpuMillis } = await this.usage();
    for (let polls = 0; polls < IDLE.polls; polls++) {
      const [before, start] = [cpuMillis, performance.now()];
      await sleep(POLL_MILLIS);
      ({ cpuMillis } = await this.usage());
      if (cpuMillis - before > IDLE.share * (performance.now() - start)) [polls, busyUntil] = [-1, performance.now()];
    }
    return busyUntil;
  }

  async post(path: string, key: string, body: object) {
    return JSON.parse(Buffer.concat(await this.send(path, key, JSON.stringify(body))).toString());
  }

  /** Gives the answer in the pieces in which it came. */
  send(path: string, key: string, body: string | Buffer): Promise<Buffer[]> {
    const headers = { authorization: `Bearer ${key}`, "content-type": "application/json" };
    return new Promise((resolve, reject) => {
      const sent = request(this.url + path, { method: "POST", agent: this.agent, headers }, (response) => {
        const pieces = [];
        response.on("data", (piece) => pieces.push(piece));
        response.on("end", () => {
          if (response.statusCode <= 201) resolve(pieces);
          else reject(new Error(`${path} answered ${response.statusCode}: ${Buffer.concat(pieces)}`));
        });
      });
      sent.on("error", reject).end(body);
    });
  }

  async stop(): Promise<void> {
    this.agent.destroy();
    this.child.send("stop");
    await once(this.child, "exit");
  }

  private async ask(message: object | string) {
    this.child.send(message);
    return (await once(this.child, "message"))[0];
  }
}
