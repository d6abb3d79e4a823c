interface Waiter {
  readonly written: Promise<void>;
  readonly wake: () => void;
  timer: NodeJS.Timeout | undefined;
  untilMillis: number;
}

/** Lets readers wait for a symbol's next journal entry, where the cloud has to poll. They share one timer. */
export class EntryWaiters {
  private readonly waiters = new Map<string, Waiter>();

  /** Resolves at the next entry, and after `millis` at the latest. */
  next(symbol: string, millis: number): Promise<void> {
    const waiter = this.waiters.get(symbol) ?? this.addWaiter(symbol);
    const untilMillis = performance.now() + millis;
    if (untilMillis < waiter.untilMillis) {
      clearTimeout(waiter.timer);
      waiter.timer = setTimeout(() => this.notify(symbol), millis);
      waiter.untilMillis = untilMillis;
    }
    return waiter.written;
  }

  notify(symbol: string): void {
    const waiter = this.waiters.get(symbol);
    if (waiter === undefined) return;
    this.waiters.delete(symbol);
    clearTimeout(waiter.timer);
    waiter.wake();
  }

  private addWaiter(symbol: string): Waiter {
    let wake = () => {};
    const written = new Promise<void>((resolve) => {
      wake = resolve;
    });
    const waiter = { written, wake, timer: undefined, untilMillis: Number.POSITIVE_INFINITY };
    this.waiters.set(symbol, waiter);
    return waiter;
  }
}
