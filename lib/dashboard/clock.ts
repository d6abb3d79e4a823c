import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import type { ClockReading } from "../client/index.ts";
import { wallSeconds } from "./format.ts";

const TICK_MILLIS = 250;

interface TimedClockReading extends ClockReading {
  /** By `performance.now()`. */
  readonly readAtMillis: number;
}

interface VenueClock extends Pick<ClockReading, "kind" | "speed"> {
  /** On the scale of `wallSeconds`. */
  readonly seconds: number;
  /** Reads the venue's clock again, after moving it. */
  refresh(): void;
}

export const ClockContext = createContext<{ reading?: TimedClockReading; refresh(): void }>({ refresh() {} });

/** The venue's time, extrapolated between readings. The caller renders at every tick, so keep that component small. */
export function useVenueClock(): VenueClock | null {
  const { reading, refresh } = useContext(ClockContext);
  const [, setTicks] = useState(0);
  const isRunning = Boolean(reading?.speed);
  useEffect(() => {
    if (!isRunning) return;
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), TICK_MILLIS);
    return () => clearInterval(timer);
  }, [isRunning]);
  if (reading === undefined) return null;
  const { kind, speed, now, readAtMillis } = reading;
  return { kind, speed, refresh, seconds: wallSeconds(now) + ((performance.now() - readAtMillis) / 1000) * speed };
}

/** The venue's date, such as `2026-03-02`. It does not tick. */
export function useVenueDate(): string | undefined {
  return useContext(ClockContext).reading?.now.slice(0, 10);
}
