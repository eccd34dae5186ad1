/** A client of a server that speaks the native protocol: ClickHouse, or Millrace. It runs one statement at a time. */
import { connect, isIP } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import { sliceBlock } from '../../../runtime/columns/column.ts';
import { fail, MillraceError, toFailure } from '../../../runtime/errors.ts';
import { MORSEL_ROWS } from '../../../runtime/pipeline.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { BlockMethod } from '../../compression/blocks.ts';
import { writeText } from '../../formats/native/wire.ts';
import type { ObjectSink } from '../../objects/object-sink.ts';
import type { Endpoint } from '../endpoints.ts';
import type { Line } from '../line.ts';
import { NO_BLOCK, type TypedBlock } from './blocks.ts';
import { Channel } from './channel.ts';
import {
  type Login,
  type QueryPacket,
  scanException,
  scanProfile,
  scanProgress,
  scanServerHello,
  writeClientHello,
  writeQuery,
} from './packets.ts';
import { FROM_CLIENT, FROM_SERVER, SINCE } from './protocol.ts';

export interface Account extends Login {
  readonly secure: boolean;
  readonly compression: BlockMethod | undefined;
}

export interface Statement extends Pick<QueryPacket, 'sql'>, Partial<Pick<QueryPacket, 'settings' | 'parameters'>> {
  /** External tables. Each has at least one block. */
  readonly tables?: ReadonlyMap<string, AsyncIterable<TypedBlock> | Iterable<TypedBlock>>;
  onProgress?(rows: number, bytes: number): void;
}

/** The first of `data` has no rows. */
export type Reply = TypedBlock & { readonly kind: 'data' | 'totals' | 'extremes' };

/** The server refused the statement, and the connection is still good. */
export class Refusal extends MillraceError {}

const BLOCK_KINDS = new Map<number, Reply['kind']>([
  [FROM_SERVER.data, 'data'],
  [FROM_SERVER.totals, 'totals'],
  [FROM_SERVER.extremes, 'extremes'],
]);

export class NativeClient {
  readonly line: Line;
  /** The server's. */
  timeZone = 'UTC';
  readonly #channel: Channel;

  private constructor(channel: Channel) {
    this.line = channel.line;
    this.#channel = channel;
  }

  static async connect({ host, port }: Endpoint, line: Line, account: Account): Promise<NativeClient> {
    const socket = account.secure
      ? connectSecurely({ host, port, servername: isIP(host) ? undefined : host })
      : connect({ host, port });
    const channel = new Channel(socket.setNoDelay().setKeepAlive(true), line);
    const client = new NativeClient(channel);
    channel.compression = account.compression;
    await client.#reading(async () => {
      await channel.send(FROM_CLIENT.hello, (out) => writeClientHello(out, account));
      const kind = await channel.kind();
      if (kind === FROM_SERVER.exception) await client.#refused();
      if (kind !== FROM_SERVER.hello)
        fail('UNEXPECTED_PACKET_FROM_SERVER', 'it does not speak the native protocol. Is that its HTTP port?');
      ({ revision: channel.revision, timeZone: client.timeZone } = await channel.inbox.scan(scanServerHello));
      if (channel.revision >= SINCE.addendum) await channel.send(undefined, (out) => writeText(out, ''));
    });
    return client;
  }

  /** A reader that leaves early ends the connection, unless it has called `cancel` and read on. */
  async *query(statement: Statement): AsyncGenerator<Reply, void> {
    const channel = this.#channel;
    const { sql, settings = [], parameters = new Map(), tables = [] } = statement;
    let isOver = false;
    try {
      const packet = { id: '', sql, settings, parameters, compresses: channel.compression !== undefined };
      await channel.send(FROM_CLIENT.query, (out) => writeQuery(out, packet, channel.revision));
      for (const [name, blocks] of tables)
        for await (const block of blocks) await channel.sendBlock(FROM_CLIENT.data, block, name);
      await channel.sendBlock(FROM_CLIENT.data, NO_BLOCK);
      const next = () => this.#reading(() => this.#next(statement));
      for (let reply = await next(); reply; reply = await next()) if (reply.fields.length > 0) yield reply;
      isOver = true;
    } catch (error) {
      isOver = error instanceof Refusal;
      throw error;
    } finally {
      if (!isOver) this.line.close();
    }
  }

  /** The server may store blocks as they come, so a failure can leave some. Its fields are those that the server asks for. */
  async insert(statement: Statement): Promise<ObjectSink & { readonly fields: readonly Field[] }> {
    const replies = this.query(statement);
    const { fields } =
      (await replies.next()).value ?? fail('UNEXPECTED_PACKET_FROM_SERVER', `${this.line.name} did not ask for rows`);
    // It is read meanwhile, since the server may refuse a block.
    let isWhole = false;
    const outcome = (async () => {
      while (!(await replies.next()).done);
      if (!isWhole) fail('UNEXPECTED_PACKET_FROM_SERVER', `${this.line.name} ended the insert before its last rows`);
    })();
    outcome.catch(() => {});
    const send = (block: TypedBlock) =>
      Promise.race([outcome, this.#channel.sendBlock(FROM_CLIENT.data, block)]).catch((error) =>
        outcome.then(() => Promise.reject(error)),
      );
    return {
      fields,
      async add(block) {
        for (let from = 0; from < block.rows; from += MORSEL_ROWS)
          await send({ ...sliceBlock(block, from, Math.min(from + MORSEL_ROWS, block.rows)), fields });
      },
      async prepare() {},
      commit() {
        isWhole = true;
        return send(NO_BLOCK).then(() => outcome);
      },
      abort: async () => this.line.close(),
    };
  }

  cancel(): void {
    this.#channel.send(FROM_CLIENT.cancel).catch(() => {});
  }

  /** Undefined at the end. */
  async #next({ onProgress }: Statement): Promise<Reply | undefined> {
    const channel = this.#channel;
    for (let kind = await channel.kind(); kind !== FROM_SERVER.end; kind = await channel.kind()) {
      const blockKind = BLOCK_KINDS.get(kind);
      if (blockKind) return { ...(await channel.block()), kind: blockKind };
      if (kind === FROM_SERVER.exception) await this.#refused();
      else if (kind === FROM_SERVER.progress) {
        const [rows, bytes] = await channel.inbox.scan((cursor) => scanProgress(cursor, channel.revision));
        onProgress?.(rows, bytes);
      } else if (kind === FROM_SERVER.profile) await channel.inbox.scan(scanProfile);
      else if (kind === FROM_SERVER.log || kind === FROM_SERVER.profileEvents) await channel.block(false);
      else if (kind === FROM_SERVER.tableColumns)
        for (let i = 0; i < 2; i++) await channel.inbox.scan((cursor) => cursor.scanText());
      else fail('UNKNOWN_PACKET_FROM_SERVER', `it sent the unknown packet ${kind}`);
    }
    return undefined;
  }

  async #refused(): Promise<never> {
    const { codeName, message } = await this.#channel.inbox.scan(scanException);
    throw new Refusal(codeName, `${this.line.name}: ${message}`);
  }

  /** What cannot be read is reported under the server's name. */
  #reading<Result>(read: () => Promise<Result>): Promise<Result> {
    return read().catch((error) => {
      if (error instanceof Refusal || !this.line.isOpen) throw error;
      const { codeName, message } = toFailure(error);
      return fail(codeName, `${this.line.name}: ${message}`);
    });
  }
}
