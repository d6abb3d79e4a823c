/** A token bucket, which begins full. */
export class TokenBucket {
  private readonly perSecond: number;
  private readonly capacity: number;
  private tokens: number;
  private refilledAtMillis = 0;

  constructor(perSecond: number, burstSeconds: number) {
    this.perSecond = perSecond;
    this.capacity = perSecond * burstSeconds;
    this.tokens = this.capacity;
  }

  /** Spends `amount` and returns 0. With too few tokens it spends none, and returns the whole seconds to wait. */
  spend(amount: number, nowMillis: number): number {
    const refill = (Math.max(0, nowMillis - this.refilledAtMillis) * this.perSecond) / 1000;
    this.tokens = Math.min(this.capacity, this.tokens + refill);
    this.refilledAtMillis = nowMillis;
    if (amount > this.tokens) return Math.ceil((amount - this.tokens) / this.perSecond);
    this.tokens -= amount;
    return 0;
  }
}
