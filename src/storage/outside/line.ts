import type { ErrorName } from '../../runtime/error-codes.ts';
import { MillraceError } from '../../runtime/errors.ts';

/** In seconds. Zero means none. */
export interface Timeouts {
  readonly connect: number;
  readonly reply: number;
}

const LONGEST_TIMER = 2 ** 31 - 1;

/** A conversation with a server, through any driver. Its first failure ends it and every wait, with an error that names the server. */
export class Line {
  readonly name: string;
  readonly #code: ErrorName;
  readonly #timeouts: Timeouts;
  readonly #signal: AbortSignal;
  readonly #cancel = () => this.fail(this.#signal.reason);
  readonly #waits = new Set<(error: MillraceError) => void>();
  readonly #closers: (() => unknown)[] = [];
  #failure: MillraceError | undefined;

  constructor(name: string, code: ErrorName, timeouts: Timeouts, signal: AbortSignal) {
    signal.throwIfAborted();
    this.name = name;
    this.#code = code;
    this.#timeouts = timeouts;
    this.#signal = signal;
    signal.addEventListener('abort', this.#cancel);
  }

  get isOpen(): boolean {
    return this.#failure === undefined;
  }

  /** It is called once, however the line ends. */
  onClose(close: () => unknown): void {
    this.#closers.push(close);
    if (this.#failure) this.fail(this.#failure);
  }

  connected<Result>(event: Promise<Result>): Promise<Result> {
    return this.#wait(event, this.#timeouts.connect, 'could not be reached');
  }

  reply<Result>(event: Promise<Result>): Promise<Result> {
    return this.#wait(event, this.#timeouts.reply, 'did not answer');
  }

  within<Result>(seconds: number, event: Promise<Result>): Promise<Result> {
    return this.#wait(event, seconds, 'sent nothing');
  }

  /** Only the time spent waiting for the server counts, not that which the reader takes. */
  async *replies<Item>(stream: AsyncIterable<Item>): AsyncGenerator<Item> {
    const items = stream[Symbol.asyncIterator]();
    for (let next = await this.reply(items.next()); !next.done; next = await this.reply(items.next())) yield next.value;
  }

  /** Resolves never: it rejects when the line ends. */
  ended(): Promise<never> {
    return this.#wait(new Promise<never>(() => {}), 0, '');
  }

  fail(error: unknown): void {
    const { message, code } = (error ?? {}) as NodeJS.ErrnoException;
    this.#failure ??=
      error instanceof MillraceError ? error : new MillraceError(this.#code, `${this.name}: ${message || code}`);
    this.#signal.removeEventListener('abort', this.#cancel);
    for (const interrupt of this.#waits) interrupt(this.#failure);
    // What is closing may be gone already.
    for (const close of this.#closers.splice(0)) new Promise((resolve) => resolve(close())).catch(() => {});
  }

  close(): void {
    this.fail(new MillraceError('ABORTED', `The connection to ${this.name} was closed`));
  }

  #wait<Result>(event: Promise<Result>, seconds: number, problem: string): Promise<Result> {
    const expire = () => this.fail(new MillraceError('SOCKET_TIMEOUT', `${this.name} ${problem} within ${seconds} s`));
    const timer = seconds > 0 ? setTimeout(expire, Math.min(seconds * 1000, LONGEST_TIMER)) : undefined;
    let interrupt: (error: MillraceError) => void = () => {};
    return new Promise<Result>((resolve, reject) => {
      interrupt = reject;
      this.#waits.add(reject);
      if (this.#failure) reject(this.#failure);
      event.then(resolve, (error) => this.fail(error));
    }).finally(() => {
      clearTimeout(timer);
      this.#waits.delete(interrupt);
    });
  }
}
