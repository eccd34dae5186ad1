import type { Socket } from 'node:net';
import type { Scan, WireCursor } from '../../storage/formats/native/wire.ts';
import { ByteWriter } from '../../storage/formats/output/byte-writer.ts';
import { Inbox } from '../../storage/outside/inbox.ts';
import { Line } from '../../storage/outside/line.ts';
import type { TlsLayer } from '../layers/tls.ts';
import { GREETING_BYTES, GREETING_SECONDS, type Visit } from '../visit.ts';
import { violation } from './fields.ts';

export const PACKET_BYTES = 2 ** 26;
/** How much is read ahead, and how much is gathered for one write. */
const BUFFER_BYTES = 2 ** 16;

/** A client's socket. It is read ahead a little, so that the client is seen to leave while its query runs. */
export class Link {
  /** What has not been sent yet. It holds only whole packets. */
  out = new ByteWriter();
  hasEnded = false;
  onEnd = () => {};
  readonly #line: Line;
  readonly #inbox = new Inbox((isMidway) => this.#next(isMidway), Infinity);
  readonly #idle: number;
  readonly #ahead: Buffer[] = [];
  #aheadBytes = 0;
  #limit = GREETING_BYTES;
  #socket: Socket;
  #wake = () => {};

  constructor({ service, socket }: Visit) {
    const { receive_timeout: reply, idle_connection_timeout: idle } = service.config.settings;
    const timeouts = { connect: Math.min(GREETING_SECONDS, reply || Infinity), reply };
    this.#line = new Line('The client', 'NETWORK_ERROR', timeouts, new AbortController().signal);
    this.#idle = idle;
    this.#socket = socket.setNoDelay().setKeepAlive(true);
    this.#attach(socket);
  }

  get isOpen(): boolean {
    return this.#line.isOpen;
  }

  get isFull(): boolean {
    return this.out.length >= BUFFER_BYTES;
  }

  /** Gives the login its time, and then allows large packets. */
  async greet<Result>(login: Promise<Result>): Promise<Result> {
    // A refusal must not end the line before the client has been told.
    const outcome = await this.#line.connected(
      login.then(
        (result) => ({ result }),
        (error) => ({ error }),
      ),
    );
    if ('error' in outcome) throw outcome.error;
    this.#limit = PACKET_BYTES;
    return outcome.result;
  }

  checkSize(size: number): void {
    if (size > this.#limit) violation(`A packet is larger than ${this.#limit} bytes`);
  }

  /** With `isFirst`, the client may be idle before it. */
  read(size: number, isFirst = false): Promise<Buffer> {
    this.checkSize(size);
    return this.#inbox.scan(function* (cursor: WireCursor): Scan<Buffer> {
      yield* cursor.expect(size);
      const { buffer, byteOffset } = cursor.take(size);
      return Buffer.from(buffer, byteOffset, size);
    }, isFirst);
  }

  /** Resolves once the socket has taken it all. */
  async flush(): Promise<void> {
    const { bytes, length } = this.out;
    if (length === 0) return;
    const sent = bytes.slice(0, length);
    if (bytes.length > 4 * BUFFER_BYTES) this.out = new ByteWriter();
    this.out.length = 0;
    await this.#line.reply(
      new Promise<void>((resolve, reject) => this.#socket.write(sent, (error) => (error ? reject(error) : resolve()))),
    );
  }

  /** What has been read ahead goes to the new layer, so nothing that came in the clear can pass for encrypted. */
  async upgrade(tls: TlsLayer): Promise<void> {
    const socket = this.#socket.off('data', this.#receive).pause();
    const held = await this.#inbox.scan(function* (cursor: WireCursor): Scan<Uint8Array> {
      yield* cursor.expect(0);
      return cursor.take(cursor.bytes.length);
    });
    socket.unshift(Buffer.concat([held, this.#takeAhead()]));
    await this.flush();
    this.#socket = await tls.wrap(socket);
    this.#attach(this.#socket);
  }

  close(): void {
    this.#line.close();
  }

  #attach(socket: Socket): void {
    socket.on('data', this.#receive).on('end', this.#end).on('close', this.#end).resume();
    socket.on('error', (error) => this.#line.fail(error));
    this.#line.onClose(() => socket.destroy());
  }

  readonly #receive = (chunk: Buffer): void => {
    this.#ahead.push(chunk);
    this.#aheadBytes += chunk.length;
    if (this.#aheadBytes > BUFFER_BYTES) this.#socket.pause();
    this.#wake();
  };

  readonly #end = (): void => {
    this.hasEnded = true;
    this.#wake();
    this.onEnd();
  };

  #takeAhead(): Buffer {
    this.#aheadBytes = 0;
    return Buffer.concat(this.#ahead.splice(0));
  }

  async #next(isMidway: boolean): Promise<Uint8Array> {
    while (this.#ahead.length === 0) {
      if (this.hasEnded) this.close();
      const arrival = new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      this.#socket.resume();
      await (isMidway ? this.#line.reply(arrival) : this.#line.within(this.#idle, arrival));
    }
    return this.#takeAhead();
  }
}
