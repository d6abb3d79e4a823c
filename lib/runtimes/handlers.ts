// Binds core's handlers to the table of features. Both runtimes run these.

import { apiHandler, type Timeouts, unencodedApiHandler } from "../core/http/handler.ts";
import { projectorHandler } from "../core/projections/projector.ts";
import type { Services } from "../core/services.ts";
import { publisherHandler } from "../core/streaming/publisher.ts";
import { socketHandler } from "../core/streaming/socket-handler.ts";
import { sessionHandler } from "../core/timers/session.ts";
import { timerHandler } from "../core/timers/timer.ts";
import type { MemberLimits } from "../core/venue/limits.ts";
import { FEATURES } from "../features/index.ts";

export function createApi(services: Services, timeouts?: Timeouts, limits?: MemberLimits) {
  return apiHandler(services, FEATURES, timeouts, limits);
}

export function createUnencodedApi(services: Services) {
  return unencodedApiHandler(services, FEATURES);
}

export function createSocket(services: Services) {
  return socketHandler(services, FEATURES);
}

export function createTimer(services: Services) {
  return timerHandler(services, FEATURES);
}

export function createSession(services: Services) {
  return sessionHandler(services, FEATURES);
}

export function createProjector(services: Services) {
  return projectorHandler(services, FEATURES);
}

export function createPublisher(services: Services, options?: { readonly freezes: boolean }) {
  return publisherHandler(services, FEATURES, options);
}
