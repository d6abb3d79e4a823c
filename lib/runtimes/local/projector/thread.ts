import { Worker } from "node:worker_threads";
import type { DynamoDBBatchResponse, DynamoDBStreamEvent } from "aws-lambda";
import { builtPath } from "../../../core/platform/built-path.ts";
import type { Handler, Services } from "../../../core/services.ts";
import { ThreadChannel } from "./channel.ts";

type Projector = Handler<DynamoDBStreamEvent, DynamoDBBatchResponse>;

/** The projector on a thread of its own, which starts at the first batch. If that thread fails, `inProcess` takes over. */
export class ProjectorThread {
  isWorking = false;
  private readonly services: Services;
  private readonly inProcess: Projector;
  private running: { readonly worker: Worker; readonly channel: ThreadChannel } | undefined;
  private hasEnded = false;

  constructor(services: Services, inProcess: Projector) {
    this.services = services;
    this.inProcess = inProcess;
  }

  async project(event: DynamoDBStreamEvent): Promise<DynamoDBBatchResponse> {
    if (this.hasEnded) return this.inProcess(event);
    try {
      this.running ??= this.start();
      this.isWorking = true;
      return await this.running.channel.call("project", event);
    } catch (error) {
      this.services.logger.warn("The projector's thread has failed, and the main thread takes over", { error });
      await this.stop();
      return this.inProcess(event);
    } finally {
      this.isWorking = false;
    }
  }

  async stop(): Promise<void> {
    this.hasEnded = true;
    await this.running?.worker.terminate();
  }

  private start() {
    const { store, logger, wakeUp } = this.services;
    const worker = new Worker(builtPath("lib/runtimes/local/projector/worker.js"), {
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 96 },
    });
    const channel = new ThreadChannel(worker, {
      store: (method: "get", values: Parameters<typeof store.get>) => store[method](...values),
      log: (level: keyof typeof logger, message: string, details: Record<string, unknown>) =>
        logger[level](message, details),
      wakeUp,
    });
    worker.on("error", (error) => channel.close(error));
    worker.on("exit", () => channel.close(new Error("The thread has ended")));
    return { worker, channel };
  }
}
