/**
 * A session with ZooKeeper, which makes one call at a time and ends with its connection. It sends no pings, so one
 * that is idle for long ends too. The usual driver is not used, since it can throw from a socket's event, and so end
 * the process, when it is closed while it reconnects.
 */
import { connect, type Socket } from 'node:net';
import type { Scan, WireCursor } from '../../formats/native/wire.ts';
import { type Endpoint, firstToAnswer } from '../endpoints.ts';
import { chunksOf, Inbox } from '../inbox.ts';
import { Line } from '../line.ts';
import { type Item, packetOf, RecordCursor } from './records.ts';

export interface Ensemble {
  readonly nodes: readonly Endpoint[];
  /** `user:password`. With one, only that user may read what the session stores. */
  readonly identity?: string;
  readonly timeoutMs: number;
}

const CALLS = { create: 1, remove: 2, read: 4, write: 5, children: 8, logIn: 100, close: -11 };
/** The number that a login carries in place of a call's own. */
const LOGIN_NUMBER = -4;
const [NO_NODE, BAD_VERSION, NODE_EXISTS] = [-101, -103, -110];
const ERRORS = new Map([
  [-8, 'BAD_ARGUMENTS'],
  [-102, 'NO_AUTH'],
  [-111, 'NOT_EMPTY'],
  [-112, 'SESSION_EXPIRED'],
  [-115, 'AUTH_FAILED'],
]);
const SESSION_MS = 30_000;
const PACKET_BYTES = 2 ** 24;
const ALL_RIGHTS = 31;
const ANYONE = [1, ALL_RIGHTS, 'world', 'anyone'];
const THIS_USER = [1, ALL_RIGHTS, 'auth', ''];
/** Two transaction numbers and two times come before a node's version. */
const BEFORE_VERSION = 32;

function* scanPacket(cursor: WireCursor): Scan<RecordCursor> {
  yield* cursor.expect(4);
  const size = new RecordCursor(cursor.take(4)).int() >>> 0;
  yield* cursor.expect(size);
  return new RecordCursor(cursor.take(size));
}

export class Session {
  readonly line: Line;
  readonly #socket: Socket;
  readonly #inbox: Inbox;
  #rights: readonly Item[] = ANYONE;
  #calls = 0;

  private constructor({ host, port }: Endpoint, line: Line) {
    const socket = connect({ host, port }).setNoDelay();
    this.line = line;
    this.#socket = socket;
    line.onClose(() => socket.write(packetOf(++this.#calls, CALLS.close)));
    socket.on('close', () => line.fail(new Error('the connection has ended')));
    this.#inbox = new Inbox(chunksOf(socket, line), PACKET_BYTES);
  }

  static open({ nodes, identity, timeoutMs }: Ensemble, signal: AbortSignal): Promise<Session> {
    const timeouts = { connect: timeoutMs / 1000, reply: timeoutMs / 1000 };
    return firstToAnswer(nodes, async (node) => {
      const session = new Session(node, new Line(`ZooKeeper at ${node.text}`, 'KEEPER_EXCEPTION', timeouts, signal));
      await session.line.connected(session.#greet(identity));
      return session;
    });
  }

  async children(path: string): Promise<string[]> {
    return (await this.#call(CALLS.children, [path, false], NO_NODE))?.texts() ?? [];
  }

  async read(path: string): Promise<{ text: string; version: number } | undefined> {
    const reply = await this.#call(CALLS.read, [path, false], NO_NODE);
    if (!reply) return undefined;
    const text = reply.text();
    reply.take(BEFORE_VERSION);
    return { text, version: reply.int() };
  }

  /** With the nodes above it, which are open to all. Like the other changes, it is false if another client came first. */
  async create(path: string, text: string): Promise<boolean> {
    for (let end = path.indexOf('/', 1); end > 0; end = path.indexOf('/', end + 1))
      await this.#call(CALLS.create, [path.slice(0, end), '', ...ANYONE, 0], NODE_EXISTS);
    return (await this.#call(CALLS.create, [path, text, ...this.#rights, 0], NO_NODE, NODE_EXISTS)) !== undefined;
  }

  async write(path: string, text: string, version: number): Promise<boolean> {
    return (await this.#call(CALLS.write, [path, text, version], NO_NODE, BAD_VERSION)) !== undefined;
  }

  async remove(path: string, version: number): Promise<boolean> {
    return (await this.#call(CALLS.remove, [path, version], NO_NODE, BAD_VERSION)) !== undefined;
  }

  async #greet(identity: string | undefined): Promise<void> {
    // The protocol's version, the last transaction seen, the time-out, and no earlier session or its password.
    this.#socket.write(packetOf(0, 0n, SESSION_MS, 0n, new Uint8Array(16)));
    const reply = await this.#inbox.scan(scanPacket);
    if (reply.int() !== 0 || reply.int() <= 0) throw new Error('it gave no session');
    if (!identity) return;
    await this.#exchange(LOGIN_NUMBER, [CALLS.logIn, 0, 'digest', identity], []);
    this.#rights = THIS_USER;
  }

  /** Gives undefined where the call fails with one of the tolerated codes. */
  #call(call: number, items: readonly Item[], ...tolerated: number[]): Promise<RecordCursor | undefined> {
    return this.line.reply(this.#exchange(++this.#calls, [call, ...items], tolerated));
  }

  async #exchange(number: number, items: readonly Item[], tolerated: number[]): Promise<RecordCursor | undefined> {
    this.#socket.write(packetOf(number, ...items));
    const reply = await this.#inbox.scan(scanPacket);
    if (reply.int() !== number) throw new Error('it answered another call');
    reply.take(8);
    const code = reply.int();
    if (code === 0) return reply;
    if (tolerated.includes(code)) return undefined;
    throw new Error(`it refused with ${ERRORS.get(code) ?? `the code ${code}`}`);
  }
}
