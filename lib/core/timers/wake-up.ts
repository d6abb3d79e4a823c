import type { Services } from "../services.ts";

const WAKE_UP_FORMAT = 1;

/** A symbol's timer message. It is valid only while the journal's latest alarm is the one that entry `setBy` set. */
export interface WakeUp {
  readonly symbol: string;
  readonly setBy: number;
}

export function sendWakeUp(services: Services, wakeUp: WakeUp, delaySeconds: number): Promise<void> {
  return services.wakeUp(JSON.stringify({ format: WAKE_UP_FORMAT, ...wakeUp }), delaySeconds);
}

export function readWakeUp(body: string): WakeUp | undefined {
  try {
    const { format, symbol, setBy } = JSON.parse(body);
    const readable = format === WAKE_UP_FORMAT && typeof symbol === "string" && symbol && Number.isInteger(setBy);
    return readable ? { symbol, setBy } : undefined;
  } catch {
    return undefined;
  }
}
