import type { Services } from "../services.ts";

/** A least-recently-used cache. Each `Services` has its own values, so venues in one process share nothing. */
export class LruCache<Value> {
  private readonly byVenue = new WeakMap<Services, Map<string, Value>>();
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get(services: Services, key: string): Value | undefined {
    const value = this.byVenue.get(services)?.get(key);
    return value === undefined ? undefined : this.set(services, key, value);
  }

  set(services: Services, key: string, value: Value): Value {
    const values = this.byVenue.get(services) ?? new Map<string, Value>();
    this.byVenue.set(services, values);
    values.delete(key);
    values.set(key, value);
    if (values.size > this.capacity) values.delete(values.keys().next().value as string);
    return value;
  }
}
