import { Logger } from "@aws-lambda-powertools/logger";
import { Metrics, MetricUnit } from "@aws-lambda-powertools/metrics";
import { METRICS_NAMESPACE } from "../resources.ts";

export interface Telemetry {
  readonly logger: Logger;
  count(metric: string, value?: number): void;
  flush(): void;
}

let shared: Telemetry | undefined;

/** A deployed function's log and metrics. Metrics have one dimension, `service`, from `POWERTOOLS_SERVICE_NAME`. */
export function telemetry(): Telemetry {
  if (shared) return shared;
  const serviceName = process.env.POWERTOOLS_SERVICE_NAME ?? "crossbook";
  const metrics = new Metrics({ namespace: METRICS_NAMESPACE, serviceName });
  shared = {
    logger: new Logger({ serviceName }),
    count: (metric, value = 1) => void metrics.addMetric(metric, MetricUnit.Count, value),
    flush() {
      if (metrics.hasStoredMetrics()) metrics.publishStoredMetrics();
    },
  };
  return shared;
}
