import type { MessagePort, Worker } from "node:worker_threads";

export type Methods = Readonly<Record<string, (...values: never[]) => unknown>>;

type Message =
  | { readonly id: number; readonly method: string; readonly values: never[] }
  | { readonly id: number; readonly result?: unknown; readonly error?: Error };

/** Calls between two threads, both ways. Values are copied as by `structuredClone`. */
export class ThreadChannel {
  private readonly port: MessagePort | Worker;
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private lastId = 0;
  private closedBy: Error | undefined;

  /** `methods` are what the other thread may call. */
  constructor(port: MessagePort | Worker, methods: Methods) {
    this.port = port;
    port.on("message", async (message: Message) => {
      const { id } = message;
      if ("method" in message) {
        try {
          port.postMessage({ id, result: await methods[message.method]?.(...message.values) });
        } catch (error) {
          port.postMessage({ id, error });
        }
        return;
      }
      const call = this.waiting.get(id);
      this.waiting.delete(id);
      if (message.error) call?.reject(message.error);
      else call?.resolve(message.result);
    });
  }

  call<Result>(method: string, ...values: unknown[]): Promise<Result> {
    if (this.closedBy) return Promise.reject(this.closedBy);
    return new Promise((resolve, reject) => {
      this.port.postMessage({ id: ++this.lastId, method, values });
      this.waiting.set(this.lastId, { resolve, reject });
    });
  }

  /** Fails the calls under way, and all later ones. */
  close(error: Error): void {
    this.closedBy ??= error;
    for (const { reject } of this.waiting.values()) reject(error);
    this.waiting.clear();
  }
}
