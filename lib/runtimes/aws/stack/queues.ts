import { Duration, Names, Stack } from "aws-cdk-lib";
import { DeduplicationScope, FifoThroughputLimit, Queue, QueueEncryption } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { FUNCTIONS, type FunctionName, ownQueueSuffix } from "../../resources.ts";
import { exempt } from "./nag-exemption.ts";

/** A queue takes four of a stack's 500 resources, and its symbol a part of a function's 4 KB of environment. */
const MAX_OWN_QUEUES = 80;

/** The FIFO queues of commands, the queue of wake-ups, and the router's. */
export class Queues extends Construct {
  readonly ownQueueSymbols: readonly string[];
  readonly ownQueueUrlPrefix: string;
  readonly shared: Queue;
  /** The shared queue and every symbol's own. */
  readonly commands: readonly Queue[];
  /** Matches all of `commands`, whose own ARNs would not fit in a policy. */
  readonly commandsArn: string;
  readonly wakeUps: Queue;
  readonly router: Queue;

  constructor(scope: Construct, id: string, symbols: readonly string[], ownQueues = MAX_OWN_QUEUES) {
    super(scope, id);
    if (!Number.isInteger(ownQueues) || ownQueues < 0 || ownQueues > MAX_OWN_QUEUES) {
      throw new RangeError(`ownQueues must be a whole number from 0 to ${MAX_OWN_QUEUES}, not ${ownQueues}`);
    }
    const stack = Stack.of(this);
    const prefix = `${Names.uniqueResourceName(this, { maxLength: 28 })}-`;
    this.ownQueueSymbols = symbols.slice(0, ownQueues);
    this.ownQueueUrlPrefix = `https://sqs.${stack.region}.${stack.urlSuffix}/${stack.account}/${prefix}`;
    this.commandsArn = stack.formatArn({ service: "sqs", resource: `${prefix}*.fifo` });
    this.shared = this.commandQueue(prefix, "shared.fifo");
    const own = this.ownQueueSymbols.map((symbol) => this.commandQueue(prefix, ownQueueSuffix(symbol)));
    this.commands = [this.shared, ...own];
    this.wakeUps = new Queue(this, "wakeUps", settingsFor("timer"));
    this.router = new Queue(this, "router", settingsFor("router"));
    exempt(this, "SQS3", "A dead-letter queue would let later commands overtake. Unreadable messages raise an alarm.");
  }

  private commandQueue(prefix: string, suffix: string): Queue {
    return new Queue(this, suffix, {
      ...settingsFor("matcher"),
      queueName: prefix + suffix,
      fifo: true,
      deduplicationScope: DeduplicationScope.MESSAGE_GROUP,
      fifoThroughputLimit: FifoThroughputLimit.PER_MESSAGE_GROUP_ID,
    });
  }
}

function settingsFor(reader: FunctionName) {
  return {
    encryption: QueueEncryption.SQS_MANAGED,
    enforceSSL: true,
    retentionPeriod: Duration.days(14),
    visibilityTimeout: Duration.seconds(6 * FUNCTIONS[reader].timeoutSeconds),
  };
}
