interface Wait {
  readonly written: Promise<void>;
  readonly wake: () => void;
  timer: NodeJS.Timeout | undefined;
  untilMillis: number;
}

/** Lets readers wait for a symbol's next journal entry, where the cloud has to poll. They share one timer. */
export class Writes {
  private readonly waits = new Map<string, Wait>();

  /** Resolves at the next entry, and after `millis` at the latest. */
  next(symbol: string, millis: number): Promise<void> {
    const wait = this.waits.get(symbol) ?? this.begin(symbol);
    const untilMillis = performance.now() + millis;
    if (untilMillis < wait.untilMillis) {
      clearTimeout(wait.timer);
      wait.timer = setTimeout(() => this.announce(symbol), millis);
      wait.untilMillis = untilMillis;
    }
    return wait.written;
  }

  announce(symbol: string): void {
    const wait = this.waits.get(symbol);
    if (wait === undefined) return;
    this.waits.delete(symbol);
    clearTimeout(wait.timer);
    wait.wake();
  }

  private begin(symbol: string): Wait {
    let wake = () => {};
    const written = new Promise<void>((resolve) => {
      wake = resolve;
    });
    const wait = { written, wake, timer: undefined, untilMillis: Number.POSITIVE_INFINITY };
    this.waits.set(symbol, wait);
    return wait;
  }
}
