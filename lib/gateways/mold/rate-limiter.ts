const MAX_PER_ADDRESS = 500;
const MAX_TOTAL = 1_000;

/** Limits retransmissions until `reset`. A sender's address can be forged, so there is also a limit on the total. */
export class RateLimiter {
  private readonly used = new Map<string, number>();
  private usedInTotal = 0;

  tryAcquire(address: string): boolean {
    const used = this.used.get(address) ?? 0;
    if (used >= MAX_PER_ADDRESS || this.usedInTotal >= MAX_TOTAL) return false;
    this.used.set(address, used + 1);
    this.usedInTotal += 1;
    return true;
  }

  reset(): void {
    this.used.clear();
    this.usedInTotal = 0;
  }
}
