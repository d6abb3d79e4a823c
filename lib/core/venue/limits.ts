// The limits of docs/reference/limits.md that the venue sets itself. Each lies well above what real use has needed.

/** Lambda takes an event of 6 MiB, which may hold the body in base64. */
export const MAX_BODY_BYTES = 4_500_000;

export const MAX_JSON_DEPTH = 32;
export const MAX_JSON_VALUES = 500_000;
export const MAX_JSON_FIELDS = 1_000;

export const MAX_BATCH_COMMANDS = 1_000;
export const MAX_OPERATOR_COMMANDS = 50_000;

export const MAX_SUBSCRIPTIONS = 200;
export const MAX_MEMBER_CONNECTIONS = 256;

export interface Load {
  readonly requests: number;
  /** The total size of their bodies. */
  readonly bytes: number;
}

export interface MemberLimits {
  /** For each symbol. */
  readonly openOrders: number;
  readonly requestsPerSecond: number;
  /** Counts the commands in batch requests. */
  readonly commandsPerSecond: number;
  /** A burst may use this many seconds' worth of either rate at once. */
  readonly burstSeconds: number;
  readonly running: Load;
  readonly waiting: Load;
  /** How long a request may wait for a slot. With the wait for the matcher, it stays under API Gateway's 30 seconds. */
  readonly maxWaitMillis: number;
  /** Commands that `Prefer: respond-async` may queue before a request waits for the matcher. */
  readonly unawaitedCommands: number;
}

export const MEMBER_LIMITS: MemberLimits = {
  openOrders: 250_000,
  requestsPerSecond: 2_000,
  commandsPerSecond: 50_000,
  burstSeconds: 5,
  running: { requests: 32, bytes: 256 * 1024 },
  waiting: { requests: 2_000, bytes: 32 * 1024 * 1024 },
  maxWaitMillis: 15_000,
  unawaitedCommands: 5_000,
};
