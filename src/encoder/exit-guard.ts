const [BUSY, EXITING] = [0, 1];
/** A thread that died at its work never says that it is done. */
const MOST_WAIT_MS = 10_000;

/**
 * `process.exit` stops every thread, and ONNX Runtime aborts the process if one of them is inside it. So an exit waits for the
 * step that is under way, and no other begins. Two threads share a guard through its `state`.
 */
export class ExitGuard {
  constructor(readonly state: Int32Array = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT))) {}

  /** For the encoder's thread. */
  async during<T>(step: () => Promise<T>): Promise<T> {
    Atomics.add(this.state, BUSY, 1);
    try {
      if (Atomics.load(this.state, EXITING)) throw new Error('The process is ending.');
      return await step();
    } finally {
      if (Atomics.sub(this.state, BUSY, 1) === 1) Atomics.notify(this.state, BUSY);
    }
  }

  /** For the process's `exit` event. */
  readonly onExit = (): void => {
    Atomics.store(this.state, EXITING, 1);
    let busy: number;
    do busy = Atomics.load(this.state, BUSY);
    while (busy > 0 && Atomics.wait(this.state, BUSY, busy, MOST_WAIT_MS) !== 'timed-out');
  };
}
