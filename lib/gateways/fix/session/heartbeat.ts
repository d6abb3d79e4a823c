/** A heartbeat may take this many intervals to arrive, to allow for transmission time. */
const TIMEOUT_FACTOR = 1.2;
const MIN_GRACE_MILLIS = 1_000;

export interface HeartbeatActions {
  sendHeartbeat(): void;
  sendTestRequest(): void;
  onTimeout(): void;
}

/**
 * Sends a Heartbeat when nothing has been sent. When nothing is received, it sends one Test Request and then times out.
 */
export class HeartbeatMonitor {
  private readonly sendTimer: NodeJS.Timeout;
  private readonly receiveTimer: NodeJS.Timeout;
  private isTestRequestPending = false;

  constructor(seconds: number, actions: HeartbeatActions) {
    const millis = seconds * 1_000;
    this.sendTimer = setInterval(actions.sendHeartbeat, millis);
    this.receiveTimer = setInterval(
      () => {
        this.isTestRequestPending = !this.isTestRequestPending;
        if (this.isTestRequestPending) actions.sendTestRequest();
        else actions.onTimeout();
      },
      Math.max(millis * TIMEOUT_FACTOR, millis + MIN_GRACE_MILLIS),
    );
  }

  sent(): void {
    this.sendTimer.refresh();
  }

  received(): void {
    this.isTestRequestPending = false;
    this.receiveTimer.refresh();
  }

  stop(): void {
    clearInterval(this.sendTimer);
    clearInterval(this.receiveTimer);
  }
}
