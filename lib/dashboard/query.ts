// A hook that loads a value from the venue and, optionally, polls it.

import { useCallback, useEffect, useRef, useState } from "preact/hooks";

export interface Query<Value> {
  /** Undefined until the first response. A later failure leaves it as it is. */
  readonly value: Value | undefined;
  readonly error: unknown;
  reload(): void;
}

/** Fetches at once, when `dependencies` change, and `intervalMillis` after each response while the tab is visible. */
export function useQuery<Value>(
  fetchValue: () => Promise<Value>,
  dependencies: readonly unknown[],
  intervalMillis?: number,
): Query<Value> {
  const fetcher = useCallback(fetchValue, [...dependencies]);
  const [last, setLast] = useState<{ fetcher: unknown; value?: Value; error?: unknown }>({ fetcher });
  const reloadRef = useRef(() => {});

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let latestRequestId = 0;
    async function load(): Promise<void> {
      clearTimeout(timer);
      const requestId = ++latestRequestId;
      const result = await fetcher().then(
        (value) => ({ value, error: undefined }),
        (error: unknown) => ({ error }),
      );
      if (requestId !== latestRequestId) return;
      setLast((before) => ({ ...(before.fetcher === fetcher ? before : { fetcher }), ...result }));
      if (intervalMillis !== undefined) scheduleReload();
    }
    function scheduleReload(): void {
      timer = setTimeout(() => (document.hidden ? scheduleReload() : load()), intervalMillis);
    }
    reloadRef.current = load;
    void load();
    return () => {
      latestRequestId++;
      reloadRef.current = () => {};
      clearTimeout(timer);
    };
  }, [fetcher, intervalMillis]);

  const reload = useCallback(() => reloadRef.current(), []);
  const { value, error } = last.fetcher === fetcher ? last : { value: undefined, error: undefined };
  return { value, error, reload };
}
