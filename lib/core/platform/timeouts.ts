const STEP_MILLIS = 25;

/**
 * A timeout that counts in small steps, so that a stall of this process is not counted against the other side. Returns
 * the function that cancels it.
 */
export function setSteppedTimeout(millis: number, callback: () => void): () => void {
  let waited = 0;
  const timer = setInterval(() => {
    waited += STEP_MILLIS;
    if (waited < millis) return;
    clearInterval(timer);
    callback();
  }, STEP_MILLIS);
  return () => clearInterval(timer);
}

export function withTimeout<Result>(millis: number, call: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const cancel = setSteppedTimeout(millis, () => reject(new Error(`No answer came in ${millis} ms`)));
    call.finally(cancel).then(resolve, reject);
  });
}
