import { CfnOutput, Stack, type StackProps } from "aws-cdk-lib";
import type { Construct } from "constructs";
import { Crossbook, type CrossbookProps } from "./crossbook.ts";

export interface CrossbookStackProps extends StackProps, CrossbookProps {}

/** One venue in a stack of its own, with its addresses as outputs. */
export class CrossbookStack extends Stack {
  readonly crossbook: Crossbook;

  constructor(scope: Construct, id: string, props: CrossbookStackProps) {
    super(scope, id, props);
    this.crossbook = new Crossbook(this, "Venue", props);
    const { apiUrl, streamUrl, dashboardUrl, operatorKey, eventBus, alarmTopic, tables } = this.crossbook;
    const outputs = {
      ApiUrl: apiUrl,
      StreamUrl: streamUrl,
      ...(dashboardUrl !== undefined && { DashboardUrl: dashboardUrl }),
      OperatorKeySecret: operatorKey.secretArn,
      EventBusName: eventBus.eventBusName,
      AlarmTopic: alarmTopic.topicArn,
      JournalTable: tables.journal.tableName,
      VenueTable: tables.venue.tableName,
      ViewsTable: tables.views.tableName,
      WakeUpQueueUrl: this.crossbook.wakeUpQueue.queueUrl,
      RouterQueueUrl: this.crossbook.routerQueue.queueUrl,
    };
    for (const [name, value] of Object.entries(outputs)) new CfnOutput(this, name, { value });
  }
}
