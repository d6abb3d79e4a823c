import type { Services } from "../../services.ts";
import type { Caller } from "../../venue/keys.ts";
import type { MemberLimits } from "../../venue/limits.ts";
import { Problem } from "../problem.ts";
import { ConcurrencyLimiter } from "./concurrency-limiter.ts";
import { TokenBucket } from "./token-bucket.ts";

function rateLimited(cause: string, seconds = 1): Problem {
  const detail = `${cause}. This request has changed nothing: send it again in ${seconds} s`;
  return new Problem(429, "rateLimited", detail, { headers: { "retry-after": String(seconds) } });
}

/** One sender's rate and concurrency limits in this process. They are counted in memory, with no call to the store. */
export class MemberRateLimiter {
  readonly limits: MemberLimits;
  private readonly services: Services;
  private readonly requests: TokenBucket;
  private readonly commands: TokenBucket;
  private readonly concurrency: ConcurrencyLimiter;
  private unawaited = 0;

  constructor(services: Services, limits: MemberLimits) {
    this.services = services;
    this.limits = limits;
    this.requests = new TokenBucket(limits.requestsPerSecond, limits.burstSeconds);
    this.commands = new TokenBucket(limits.commandsPerSecond, limits.burstSeconds);
    this.concurrency = new ConcurrencyLimiter(limits.running, limits.waiting);
  }

  /** Runs a request once a slot is free, or rejects it with 429. */
  async run<T>(bytes: number, serve: () => Promise<T>): Promise<T> {
    const { limits, services } = this;
    const arrivedAt = services.epochMillis();
    const seconds = this.requests.spend(1, arrivedAt);
    if (seconds > 0) throw rateLimited(`The limit is ${limits.requestsPerSecond} requests a second`, seconds);
    const slot = this.concurrency.acquire(bytes);
    if (slot === undefined) throw rateLimited("Too many of your requests are waiting for their answers");
    await slot;
    try {
      if (services.epochMillis() - arrivedAt <= limits.maxWaitMillis) return await serve();
      throw rateLimited("Your earlier requests have kept this one waiting too long");
    } finally {
      this.concurrency.release(bytes);
    }
  }

  spendOnCommands(count: number): void {
    const seconds = this.commands.spend(count, this.services.epochMillis());
    if (seconds > 0) throw rateLimited(`The limit is ${this.limits.commandsPerSecond} commands a second`, seconds);
  }

  /**
   * Counts the commands that were sent with `Prefer: respond-async`. Past the limit, the request waits for the matcher
   * after all, so that one member cannot fill the shared queue.
   */
  async applyBackPressure(queued: number, answers: () => Promise<unknown>): Promise<void> {
    this.unawaited += queued;
    if (this.unawaited > this.limits.unawaitedCommands && (await answers()) !== undefined) this.unawaited = 0;
  }
}

interface LimitedRoute {
  readonly method: string;
  readonly limitedAsCancel?: true;
}

/** Each class has its own limits, so a member whose orders are throttled can still cancel and read. */
function requestClassOf({ method, limitedAsCancel }: LimitedRoute): string {
  if (method === "GET") return "reads";
  return method === "DELETE" || limitedAsCancel ? "cancels" : "orders";
}

/** All of a member's keys share its limiters. So do all callers without a key. */
export function rateLimiterFinder(
  services: Services,
  limits: MemberLimits,
): (caller: Caller | undefined, route: LimitedRoute) => MemberRateLimiter {
  const limiters = new Map<string, MemberRateLimiter>();
  return (caller, route) => {
    const name = `${caller === undefined ? "public" : (caller.mpid ?? "operator")} ${requestClassOf(route)}`;
    const limiter = limiters.get(name) ?? new MemberRateLimiter(services, limits);
    limiters.set(name, limiter);
    return limiter;
  };
}
