export const SCHEDULE_TIME_ZONE = "America/New_York";

/** The day's boundaries, on weekdays. Each invokes `session` with `{ boundary: NAME }`. */
export const SCHEDULES = {
  systemOpen: { hour: 4, minute: 0 },
  marketOpen: { hour: 9, minute: 30 },
  marketClose: { hour: 16, minute: 0 },
  systemClose: { hour: 20, minute: 0 },
} as const;
export type Boundary = keyof typeof SCHEDULES;
