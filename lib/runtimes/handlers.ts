// The handlers that need the table of features, with that table handed in. Both runtimes run these.

import type { Feature } from "../core/feature.ts";
import { apiHandler, unencodedApiHandler } from "../core/http/handler.ts";
import { projectorHandler } from "../core/projections/projector.ts";
import type { Services } from "../core/services.ts";
import { publisherHandler } from "../core/streaming/publisher.ts";
import { socketHandler } from "../core/streaming/socket-handler.ts";
import { sessionHandler } from "../core/timers/session.ts";
import { timerHandler } from "../core/timers/timer.ts";
import { FEATURES } from "../features/index.ts";

type Factory<Options extends unknown[], Handler> = (
  services: Services,
  features: readonly Feature[],
  ...options: Options
) => Handler;

function withFeatures<Options extends unknown[], Handler>(create: Factory<Options, Handler>) {
  return (services: Services, ...options: Options): Handler => create(services, FEATURES, ...options);
}

export const createApi = withFeatures(apiHandler);
export const createUnencodedApi = withFeatures(unencodedApiHandler);
export const createSocket = withFeatures(socketHandler);
export const createTimer = withFeatures(timerHandler);
export const createSession = withFeatures(sessionHandler);
export const createProjector = withFeatures(projectorHandler);
export const createPublisher = withFeatures(publisherHandler);
