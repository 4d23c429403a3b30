import { once } from 'node:events';
import WebSocket from 'ws';
import { backoffMs, pause, type LiveContext } from './source.js';

const MAX_MESSAGE_BYTES = 1 << 20;
const MAX_WAITING_MESSAGES = 2000;
/** A busy stream is committed this often, not once a post. */
const GATHER_MS = 100;
const LONGEST_BACKOFF_MS = 300_000;

/** A WebSocket read in batches. A reader that falls behind stops the socket, so the backlog stays on the server. */
export class MessageSocket {
  readonly #socket: WebSocket;
  readonly #waiting: string[] = [];
  readonly #heartbeat: NodeJS.Timeout;
  #wake = (): void => {};
  #isAlive = true;
  /** Why it closed, once it has. */
  closedBecause: string | undefined;

  constructor(
    url: URL,
    headers: Record<string, string>,
    timeoutMs: number,
    private readonly signal: AbortSignal,
  ) {
    const socket = new WebSocket(url, { headers, handshakeTimeout: timeoutMs, maxPayload: MAX_MESSAGE_BYTES });
    this.#socket = socket;
    socket.on('message', (data: Buffer) => {
      if (this.#waiting.push(data.toString()) >= MAX_WAITING_MESSAGES) socket.pause();
      this.#isAlive = true;
      this.#wake();
    });
    socket.on('pong', () => (this.#isAlive = true));
    socket.on('error', (error: NodeJS.ErrnoException) => this.close(error.message || error.code));
    socket.on('close', () => this.close('the server closed the connection'));
    // A connection that dies without a word looks like a quiet stream until it is pinged.
    this.#heartbeat = setInterval(() => {
      if (socket.readyState !== WebSocket.OPEN || socket.isPaused) return;
      if (!this.#isAlive) return this.close('the server stopped answering');
      this.#isAlive = false;
      socket.ping();
    }, timeoutMs);
    signal.addEventListener('abort', this.#stop);
  }

  readonly #stop = (): void => this.close();

  /** False if the connection could not be made. */
  opened(): Promise<boolean> {
    return once(this.#socket, 'open').then(
      () => true,
      () => false,
    );
  }

  /** Ends when the socket has closed and all that it received has been taken. */
  async *batches(): AsyncGenerator<string[]> {
    while (!this.signal.aborted && (this.#waiting.length > 0 || !this.closedBecause)) {
      if (this.#waiting.length === 0) await new Promise<void>((resolve) => (this.#wake = resolve));
      if (this.#waiting.length < MAX_WAITING_MESSAGES / 2) await pause(GATHER_MS, this.signal);
      const batch = this.#waiting.splice(0);
      this.#socket.resume();
      if (batch.length > 0) yield batch;
    }
  }

  close(reason = 'stopped'): void {
    this.closedBecause ??= reason;
    clearInterval(this.#heartbeat);
    this.signal.removeEventListener('abort', this.#stop);
    this.#socket.terminate();
    this.#wake();
  }
}

export interface Ending {
  /** Worth a warning. */
  fault?: string;
  /** The server sent something, so the next failure starts the backoff anew. */
  progressed: boolean;
  retryAtMs?: number;
}

/** Connects again and again, waiting longer after each attempt that brought nothing. */
export async function reconnecting(name: string, context: LiveContext, connect: () => Promise<Ending>): Promise<void> {
  for (let failures = 0; !context.signal.aborted; failures++) {
    const { fault, progressed, retryAtMs = 0 } = await connect();
    if (context.signal.aborted) return;
    if (progressed) failures = 0;
    const waitMs = Math.max(retryAtMs - Date.now(), backoffMs(500, failures, LONGEST_BACKOFF_MS));
    if (fault)
      context.warn(`${name}: ${fault}${context.once ? '' : `; trying again in ${Math.ceil(waitMs / 1000)} s`}`);
    if (context.once) return;
    await pause(waitMs, context.signal);
  }
}
