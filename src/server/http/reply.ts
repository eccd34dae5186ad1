import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { fail } from '../../runtime/errors.ts';

const LONGEST_TIMER = 2 ** 31 - 1;

/** Waits for a client to send or take some bytes. Zero seconds means for ever. */
export function inTime<Result>(wait: Promise<Result>, seconds: number, setting: string): Promise<Result> {
  if (seconds === 0) return wait;
  let timer: NodeJS.Timeout;
  const expiry = new Promise((resolve) => {
    timer = setTimeout(resolve, Math.min(seconds * 1000, LONGEST_TIMER));
  }).then(() => fail('SOCKET_TIMEOUT', `The client took longer than ${setting}, ${seconds} s`));
  return Promise.race([wait, expiry]).finally(() => clearTimeout(timer));
}

/**
 * One response. Node.js sends all headers at once, so when some must go ahead of the others, the whole response is
 * written to the socket by hand, and the connection is then closed.
 */
export class Reply {
  /** Resolves when the response has left, or the connection has been lost. */
  readonly closed: Promise<void>;
  /** Set once the body has begun. */
  isStreaming = false;
  readonly #response: ServerResponse;
  readonly #socket: Socket;
  #isByHand = false;
  #onLoss: (() => void) | undefined;
  #isLost = false;

  constructor(response: ServerResponse) {
    const { socket, httpVersion } = response.req;
    this.#response = response;
    this.#socket = socket;
    // A client of HTTP/1.1 that ends its side has all but always gone.
    const onEnd = () => httpVersion !== '1.0' && this.#lose();
    this.closed = new Promise((resolve) => {
      const onClose = () => {
        socket.off('end', onEnd).off('close', onClose);
        this.#lose();
        resolve();
      };
      response.once('close', onClose);
      socket.once('end', onEnd).once('close', onClose);
    });
  }

  /** Calls back if the client goes away. It replaces an earlier callback. */
  onLoss(listener: (() => void) | undefined): void {
    this.#onLoss = listener;
    if (this.#isLost) listener?.();
  }

  /** Each replaces any of its name. */
  set(headers: Iterable<readonly [name: string, value: string | readonly string[]]>): void {
    if (!this.isStreaming) for (const [name, value] of headers) this.#response.setHeader(name, value);
  }

  /** Sends a header now, which settles the status as 200. */
  sendAhead(name: string, value: string): void {
    const { socket, req } = this.#response;
    if (!socket || this.isStreaming || req.httpVersion !== '1.1' || req.method === 'HEAD' || socket.writableNeedDrain)
      return;
    socket.write(`${this.#isByHand ? '' : 'HTTP/1.1 200 OK\r\n'}${name}: ${value}\r\n`, 'latin1');
    this.#isByHand = true;
  }

  /** Sends a whole response. */
  send(status: number, body: Uint8Array | string): void {
    if (this.#isByHand) {
      void this.write(Buffer.from(body)).catch(() => {});
      this.end();
    } else {
      this.set([['Content-Length', String(Buffer.byteLength(body))]]);
      this.#response.writeHead(status).end(body);
    }
  }

  /** Sends some of the body, after a status of 200. Resolves when there is room for more. */
  async write(bytes: Uint8Array): Promise<void> {
    if (this.#socket.destroyed) fail('NETWORK_ERROR', 'The client has gone');
    if (this.#isByHand && !this.isStreaming) {
      this.set([
        ['Transfer-Encoding', 'chunked'],
        ['Connection', 'close'],
      ]);
      const lines = Object.entries(this.#response.getHeaders()).map(([name, value]) => `${name}: ${value}\r\n`);
      this.#socket.write(`${lines.join('')}\r\n`, 'latin1');
    }
    this.isStreaming = true;
    if (bytes.length === 0) return;
    const stream = this.#isByHand ? this.#socket : this.#response;
    const framed = this.#isByHand
      ? Buffer.concat([Buffer.from(`${bytes.length.toString(16)}\r\n`), bytes, Buffer.from('\r\n')])
      : bytes;
    if (stream.write(framed)) return;
    await new Promise<void>((resolve) => {
      const wake = () => {
        stream.off('drain', wake);
        this.#socket.off('close', wake);
        resolve();
      };
      stream.once('drain', wake);
      this.#socket.once('close', wake);
    });
  }

  end(): void {
    if (!this.#isByHand) this.#response.end();
    else this.#socket.end('0\r\n\r\n', () => this.#socket.destroy());
  }

  /** Ends the connection without ending the body, so that no client takes what it has got for a whole result. */
  breakOff(): void {
    this.#response.uncork();
    this.#socket.end(() => this.#socket.destroy());
  }

  abandon(): void {
    this.#socket.destroy();
  }

  #lose(): void {
    this.#isLost = true;
    this.#onLoss?.();
  }
}
