const STEP_MILLIS = 25;

/** Counts the time in steps, so that a pause of our own is not held against the other side. Gives the way to cancel. */
export function setSteppedTimeout(millis: number, act: () => void): () => void {
  let waited = 0;
  const timer = setInterval(() => {
    waited += STEP_MILLIS;
    if (waited < millis) return;
    clearInterval(timer);
    act();
  }, STEP_MILLIS);
  return () => clearInterval(timer);
}

export function withTimeout<Result>(millis: number, call: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const cancel = setSteppedTimeout(millis, () => reject(new Error(`No answer came in ${millis} ms`)));
    call.finally(cancel).then(resolve, reject);
  });
}
