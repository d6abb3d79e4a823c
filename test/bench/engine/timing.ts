import { IMPLEMENTATIONS } from "./implementations.ts";
import { WIDTH } from "./workloads.ts";

const CHUNK = 4_096;
const LATENCY_MESSAGES = 300_000;

function inputsOf(implementation, messages, from, to) {
  const inputs = [];
  for (let at = from * WIDTH; at < to * WIDTH; at += WIDTH) {
    inputs.push(
      implementation.prepare(messages[at], messages[at + 1], messages[at + 2], messages[at + 3], messages[at + 4]),
    );
  }
  return inputs;
}

function timeAll({ apply }, inputs, from, to) {
  const start = performance.now();
  for (let index = from; index < to; index++) apply(inputs[index]);
  return performance.now() - start;
}

/** Runs the messages through a new book. Only those after `skipped` are timed, and it gives up after `maxMillis`. */
export function runOnce(name, messages, { skipped = 0, maxMillis = Number.POSITIVE_INFINITY, ...terms } = {}) {
  let [trades, digest, millis, done] = [0, 0, 0, 0];
  const implementation = IMPLEMENTATIONS[name]((id, price, shares) => {
    trades += 1;
    digest = (Math.imul(digest, 31) + Number(id) + Math.imul(price, 7) + shares) | 0;
  }, terms);
  const length = messages.length / WIDTH;
  // All inputs are made first, so that every collection of garbage on the clock is the implementation's own.
  const inputs = inputsOf(implementation, messages, 0, length);
  globalThis.gc();
  while (done < length && millis < maxMillis) {
    const to = Math.min(done + CHUNK, done < skipped ? skipped : length);
    const spent = timeAll(implementation, inputs, done, to);
    if (done >= skipped) millis += spent;
    done = to;
  }
  return { perSecond: ((done - skipped) / millis) * 1_000, finished: done === length, trades, digest };
}

/** Each message timed alone, the clock's own cost included. */
export function latencies(name, messages, terms) {
  const implementation = IMPLEMENTATIONS[name](() => {}, terms);
  const times = new Float64Array(Math.min(LATENCY_MESSAGES, messages.length / WIDTH));
  for (let done = 0; done < times.length; ) {
    for (const input of inputsOf(implementation, messages, done, Math.min(done + CHUNK, times.length))) {
      const start = performance.now();
      implementation.apply(input);
      times[done++] = performance.now() - start;
    }
  }
  times.sort();
  return { p50: times[times.length >> 1] * 1e6, p99: times[Math.floor(times.length * 0.99)] * 1e6 };
}
