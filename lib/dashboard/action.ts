// A hook that runs a form's request and tracks whether it is in progress or has failed.

import { useRef, useState } from "preact/hooks";

interface Action {
  readonly isBusy: boolean;
  /** Why the last attempt failed, if it did. */
  readonly error: unknown;
  /** Does nothing while an earlier call is still running, so a double click sends one request. */
  run(work: () => Promise<unknown>): Promise<void>;
}

export function useAction(): Action {
  const [state, setState] = useState<{ isBusy: boolean; error?: unknown }>({ isBusy: false });
  const isRunning = useRef(false);
  async function run(work: () => Promise<unknown>): Promise<void> {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    try {
      await work();
      setState({ isBusy: false });
    } catch (error) {
      setState({ isBusy: false, error });
    } finally {
      isRunning.current = false;
    }
  }
  return { isBusy: state.isBusy, error: state.error, run };
}
