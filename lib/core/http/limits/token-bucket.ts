/** A token bucket, which begins full. */
export class TokenBucket {
  private readonly perSecond: number;
  private readonly capacity: number;
  private left: number;
  private countedAtMillis = 0;

  constructor(perSecond: number, burstSeconds: number) {
    this.perSecond = perSecond;
    this.capacity = perSecond * burstSeconds;
    this.left = this.capacity;
  }

  /** Gives 0 if the amount was spent. Otherwise nothing is, and it gives the whole seconds until it can be. */
  spend(amount: number, nowMillis: number): number {
    const earned = (Math.max(0, nowMillis - this.countedAtMillis) * this.perSecond) / 1000;
    this.left = Math.min(this.capacity, this.left + earned);
    this.countedAtMillis = nowMillis;
    if (amount > this.left) return Math.ceil((amount - this.left) / this.perSecond);
    this.left -= amount;
    return 0;
  }
}
