import { setImmediate, setTimeout } from 'node:timers/promises';

/** Work that can be stopped wherever it yields. What it yields is how many milliseconds to wait there. */
export type Steps<T> = Generator<number, T, undefined>;

/** A signal stopped a run, and the tree is as it was. */
export class Interrupted extends Error {
  override name = 'Interrupted';
  readonly signal: NodeJS.Signals;

  constructor(signal: NodeJS.Signals) {
    super(`interrupted by ${signal}; nothing was changed`);
    this.signal = signal;
  }
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Takes all of the steps without returning to the event loop. */
export function runThrough<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (step.value > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, step.value);
  }
}

/** Takes the steps one by one, and after a signal throws `Interrupted` into them. */
export async function runInterruptibly<T>(steps: Steps<T>): Promise<T> {
  let received: NodeJS.Signals | undefined;
  // The listeners stay until the end, so that a second signal cannot cut the rollback short.
  const listeners = SIGNALS.map((signal) => [signal, () => (received ??= signal)] as const);
  for (const [signal, listener] of listeners) process.on(signal, listener);
  try {
    for (;;) {
      const step = received ? steps.throw(new Interrupted(received)) : steps.next();
      if (step.done) return step.value;
      await (step.value > 0 ? setTimeout(step.value) : setImmediate());
    }
  } finally {
    for (const [signal, listener] of listeners) process.off(signal, listener);
  }
}
