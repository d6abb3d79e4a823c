import { RemovalPolicy } from "aws-cdk-lib";
import type { ITable } from "aws-cdk-lib/aws-dynamodb";
import { EventBus, type IEventBus } from "aws-cdk-lib/aws-events";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import { RetentionDays } from "aws-cdk-lib/aws-logs";
import { ScheduleGroup } from "aws-cdk-lib/aws-scheduler";
import type { ISecret } from "aws-cdk-lib/aws-secretsmanager";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import type { TableName } from "../../../core/store/tables.ts";
import { parseVenueConfig, type VenueFile } from "../../../core/venue/config.ts";
import { FUNCTIONS, type FunctionName } from "../../resources.ts";
import { Alarms } from "./alarms.ts";
import { ApiGateways, type Throttle } from "./api-gateways.ts";
import { Dashboard } from "./dashboard.ts";
import { VenueFunction } from "./function.ts";
import { grant, PERMISSIONS, type Resources } from "./permissions.ts";
import { Queues } from "./queues.ts";
import { Setup } from "./setup.ts";
import { createTables } from "./tables.ts";
import { TRIGGERS } from "./triggers.ts";

export interface CrossbookProps {
  /** The venue file's contents. */
  readonly venue: VenueFile;
  /** How many of the venue's first symbols get a queue of their own: 0 to 80, and 80 by default. */
  readonly ownQueues?: number;
  /** For each of the two APIs, over all callers. 1,000 requests a second in bursts of 2,000 by default. */
  readonly throttle?: Throttle;
  /** Whether to serve the dashboard from S3 and CloudFront. True by default. */
  readonly dashboard?: boolean;
  /** Three months by default. */
  readonly logRetention?: RetentionDays;
}

/** A whole venue: the APIs, queues, functions, tables, schedules and alarms. */
export class Crossbook extends Construct {
  readonly apiUrl: string;
  readonly streamUrl: string;
  /** It serves both APIs too, under `/v1`. */
  readonly dashboardUrl: string | undefined;
  /** Holds the first operator key, which Secrets Manager generates at deployment. */
  readonly operatorKey: ISecret;
  readonly eventBus: IEventBus;
  /** Every alarm notifies this topic. */
  readonly alarmTopic: ITopic;
  readonly tables: Readonly<Record<TableName, ITable>>;
  readonly functions: Readonly<Record<FunctionName, IFunction>>;
  readonly wakeUpQueue: IQueue;
  readonly routerQueue: IQueue;

  constructor(scope: Construct, id: string, props: CrossbookProps) {
    super(scope, id);
    const config = parseVenueConfig(props.venue);
    const logRetention = props.logRetention ?? RetentionDays.THREE_MONTHS;
    const symbols = config.symbols.map(({ symbol }) => symbol);
    const resources: Resources = {
      tables: createTables(this),
      queues: new Queues(this, "Queues", symbols, props.ownQueues),
      bus: new EventBus(this, "Bus"),
      apis: new ApiGateways(this, "Gateways", props.throttle, logRetention),
      schedules: new ScheduleGroup(this, "Schedules", { removalPolicy: RemovalPolicy.DESTROY }),
    };

    const functions = {} as Record<FunctionName, VenueFunction>;
    for (const name of Object.keys(FUNCTIONS) as FunctionName[]) {
      functions[name] = new VenueFunction(this, name, { ...FUNCTIONS[name], logRetention });
      grant(functions[name], PERMISSIONS[name], resources);
      TRIGGERS[FUNCTIONS[name].trigger](functions[name], resources);
    }

    this.apiUrl = resources.apis.apiUrl;
    this.streamUrl = resources.apis.streamUrl;
    this.dashboardUrl =
      props.dashboard === false ? undefined : new Dashboard(this, "Dashboard", resources.apis, logRetention).url;
    this.operatorKey = new Setup(this, "Setup", config, resources, logRetention).operatorKey;
    this.eventBus = resources.bus;
    this.alarmTopic = new Alarms(this, "Alarms", resources, functions).topic;
    this.tables = resources.tables;
    this.functions = functions;
    this.wakeUpQueue = resources.queues.wakeUps;
    this.routerQueue = resources.queues.router;
  }
}
