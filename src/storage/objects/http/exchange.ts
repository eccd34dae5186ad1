/** One HTTP request and its response, with time-outs and cancellation. */
import { setMaxListeners } from 'node:events';
import { type ClientRequest, request as httpRequest, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { fail, MillraceError } from '../../../runtime/errors.ts';
import type { LocationContext } from '../location.ts';
import { type Address, type Headers, shown } from './address.ts';

const LONGEST_TIMER = 2 ** 31 - 1;

/** A failure that another try may not have. */
export class Transient extends MillraceError {}

/** The server has no such resource. */
export class NotFound extends MillraceError {}

export function statusError(url: URL, { statusCode: status = 0, statusMessage }: IncomingMessage): MillraceError {
  const passes = status === 408 || status === 429 || (status >= 500 && status !== 501);
  const Kind = status === 404 ? NotFound : passes ? Transient : MillraceError;
  // The body is left out, since a server may repeat the request's credentials there.
  return new Kind('RECEIVED_ERROR_FROM_REMOTE_IO_SERVER', `${shown(url)} answered ${status} ${statusMessage}`);
}

/** A context whose requests also end when the function is called. */
export function stoppable(context: LocationContext): readonly [LocationContext, stop: () => void] {
  const [own, { signal }] = [new AbortController(), context];
  const stop = () => {
    signal.removeEventListener('abort', stop);
    own.abort(signal.reason ?? new MillraceError('ABORTED', 'The object has been closed'));
  };
  setMaxListeners(0, own.signal);
  if (signal.aborted) stop();
  else signal.addEventListener('abort', stop);
  return [{ ...context, signal: own.signal }, stop];
}

/** Counts the failures in a row, and waits longer after each. */
export class Backoff {
  readonly #context: LocationContext;
  #failures = 0;

  constructor(context: LocationContext) {
    this.#context = context;
  }

  /** Throws the error unless there is to be another try. */
  async after(error: unknown): Promise<void> {
    const { settings, signal } = this.#context;
    signal.throwIfAborted();
    if (!(error instanceof Transient) || ++this.#failures >= settings.http_max_tries) throw error;
    const delay = settings.http_retry_initial_backoff_ms * 2 ** (this.#failures - 1);
    const longest = Math.min(settings.http_retry_max_backoff_ms, LONGEST_TIMER);
    await sleep(Math.min(delay, longest), undefined, { signal }).catch(() => signal.throwIfAborted());
  }

  reset(): void {
    this.#failures = 0;
  }

  async retry<Result>(attempt: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        await this.after(error);
      }
    }
  }
}

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'DELETE';

type Timeout = 'http_connection_timeout' | 'http_send_timeout' | 'http_receive_timeout';

/** One thing is waited for at a time. A failure of any wait ends the exchange. */
export class Exchange {
  readonly url: URL;
  readonly #request: ClientRequest;
  readonly #context: LocationContext;
  readonly #response: Promise<IncomingMessage>;
  readonly #cancel = () => this.#fail(this.#context.signal.reason);
  #failure: unknown;
  #interrupt: ((error: unknown) => void) | undefined;

  private constructor(url: URL, request: ClientRequest, context: LocationContext) {
    this.url = url;
    this.#request = request;
    this.#context = context;
    this.#response = new Promise((resolve) => request.once('response', resolve));
    request.on('error', (error) => this.#fail(error));
    request.once('response', (response) => {
      response.on('error', (error) => this.#fail(error));
      // A server may refuse a body without reading the rest of it.
      const isRefusal = request.hasHeader('Transfer-Encoding') && (response.statusCode ?? 0) >= 300;
      if (isRefusal) this.#fail(statusError(url, response));
    });
    context.signal.addEventListener('abort', this.#cancel);
  }

  /** Resolves once it is connected. Nothing has been sent by then. */
  static async open(
    method: Method,
    { url, headers }: Address,
    own: Headers,
    context: LocationContext,
  ): Promise<Exchange> {
    if (context.confinement?.allows(url) === false)
      fail('UNACCEPTABLE_URL', `The host of ${shown(url)} is not in remote_url_allow_hosts`);
    const isSecure = url.protocol === 'https:';
    const send = isSecure ? (await import('node:https')).request : httpRequest;
    context.signal.throwIfAborted();
    // A connection that was kept may turn out closed only after data was sent, so a POST has a new one.
    const request = send(url, { method, agent: method === 'POST' ? false : undefined });
    const exchange = new Exchange(url, request, context);
    for (const [name, value] of headers) request.appendHeader(name, value);
    for (const [name, value] of own) {
      if (name !== 'Content-Type' || !request.hasHeader(name)) request.setHeader(name, value);
    }
    const connected = new Promise<void>((resolve) => {
      request.once('socket', (socket) =>
        request.reusedSocket ? resolve() : socket.once(isSecure ? 'secureConnect' : 'connect', resolve),
      );
    });
    await exchange.#wait('http_connection_timeout', connected);
    return exchange;
  }

  /** Resolves once the bytes have left. */
  send(bytes: Uint8Array): Promise<void> {
    const sent = new Promise<void>((resolve) => this.#request.write(bytes, (error) => error || resolve()));
    return this.#wait('http_send_timeout', sent);
  }

  /** Ends the request. */
  response(): Promise<IncomingMessage> {
    this.#request.end();
    return this.#wait('http_receive_timeout', this.#response);
  }

  /** Only the time spent waiting for the server counts, not that which the reader takes. */
  async *body(): AsyncGenerator<Uint8Array> {
    const chunks = (await this.#response)[Symbol.asyncIterator]();
    try {
      for (;;) {
        const { done, value } = await this.#wait('http_receive_timeout', chunks.next());
        if (done) return;
        yield value;
      }
    } finally {
      this.close();
    }
  }

  close(): void {
    this.#fail(new MillraceError('ABORTED', `The request to ${shown(this.url)} was closed`));
  }

  #fail(error: unknown): void {
    this.#failure ??=
      error instanceof MillraceError || !(error instanceof Error) ? error : networkError(this.url, error);
    this.#context.signal.removeEventListener('abort', this.#cancel);
    this.#request.destroy();
    this.#interrupt?.(this.#failure);
  }

  #wait<Result>(setting: Timeout, event: Promise<Result>): Promise<Result> {
    const seconds = this.#context.settings[setting];
    const expire = () =>
      this.#fail(
        new Transient(
          'SOCKET_TIMEOUT',
          `${shown(this.url)} took longer than ${this.#context.timeoutNames?.[setting] ?? setting}, ${seconds} s`,
        ),
      );
    const timer = seconds > 0 ? setTimeout(expire, Math.min(seconds * 1000, LONGEST_TIMER)) : undefined;
    return new Promise<Result>((resolve, reject) => {
      this.#interrupt = reject;
      if (this.#failure) reject(this.#failure);
      event.then(resolve, (error) => this.#fail(error));
    }).finally(() => clearTimeout(timer));
  }
}

function networkError(url: URL, { code = '', message }: NodeJS.ErrnoException): MillraceError {
  const Kind = /CERT|TLS|SSL|SIGNATURE|^ENOTFOUND$/.test(code) ? MillraceError : Transient;
  const reason = message === 'aborted' ? 'the response was cut short' : message || code;
  return new Kind('NETWORK_ERROR', `The request to ${shown(url)} failed: ${reason}`);
}
