import { setImmediate as nextTurn } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs `cleanUp` if the process is told to stop, then lets the signal take its course.
 * Returns the function that cancels this.
 */
export function onInterrupt(cleanUp: () => void): () => void {
  const cancel = (): void => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
  const listener = (signal: NodeJS.Signals): void => {
    cancel();
    cleanUp();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  return cancel;
}

/** Holds an interrupt back until the synchronous `work` is over. */
export async function uninterrupted<Result>(work: () => Result): Promise<Result> {
  const cancel = onInterrupt(() => {});
  try {
    return work();
  } finally {
    // A pending signal is delivered between two turns of the event loop.
    await nextTurn();
    await nextTurn();
    cancel();
  }
}
