/** One end of a connection in the native protocol. */
import type { Duplex } from 'node:stream';
import { fail } from '../../../runtime/errors.ts';
import { type BlockMethod, compressBlocks, FRAME_HEADER, frameSizes, openFrame } from '../../compression/blocks.ts';
import { type Scan, type WireCursor, writeText, writeVarint } from '../../formats/native/wire.ts';
import { type ByteWriter, written } from '../../formats/output/byte-writer.ts';
import { chunksOf, Inbox } from '../inbox.ts';
import type { Line } from '../line.ts';
import { scanFixed, scanTypedBlock, type TypedBlock, writeTypedBlock } from './blocks.ts';
import { REVISION } from './protocol.ts';

/** The largest block, before and after it is decompressed. */
export const PACKET_BYTES = 2 ** 30;

export class Channel {
  readonly line: Line;
  readonly inbox: Inbox;
  revision = REVISION;
  /** How blocks are compressed, if they are. One that comes says so itself. */
  compression: BlockMethod | undefined;
  readonly #socket: Duplex;
  readonly #contents: Inbox;

  /** `idle` is how it waits for a packet to begin. */
  constructor(socket: Duplex, line: Line, idle = (wait: Promise<Uint8Array>) => line.reply(wait)) {
    this.line = line;
    this.#socket = socket;
    const next = chunksOf(socket, line);
    this.inbox = new Inbox((isMidway) => (isMidway ? line.reply(next()) : idle(next())), PACKET_BYTES);
    this.#contents = new Inbox(async () => openFrame(await this.inbox.scan(scanFrame)), PACKET_BYTES);
  }

  /** The number of the next packet. */
  kind(): Promise<number> {
    return this.inbox.scan((cursor) => cursor.scanVarint(), true);
  }

  /** The rest of a packet of data. Logs are never compressed. */
  async block(mayBeCompressed = true): Promise<TypedBlock & { readonly table: string }> {
    const table = await this.inbox.scan((cursor) => cursor.scanText());
    const inbox = mayBeCompressed && this.compression ? this.#contents : this.inbox;
    const block = await inbox.scan((cursor) => scanTypedBlock(cursor, this.revision));
    if (!this.#contents.isEmpty) fail('INCORRECT_DATA', 'A compressed frame goes on after its block');
    return { ...block, table };
  }

  /** Without a kind, it is the rest of a greeting. */
  send(kind: number | undefined, write?: (out: ByteWriter) => void): Promise<void> {
    return this.#write([
      written((out) => {
        if (kind !== undefined) writeVarint(out, kind);
        write?.(out);
      }),
    ]);
  }

  async sendBlock(kind: number, block: TypedBlock, table = ''): Promise<void> {
    const head = written((out) => {
      writeVarint(out, kind);
      writeText(out, table);
    });
    const [parts, body] = [[head], written((out) => writeTypedBlock(out, block, this.revision))];
    if (this.compression) for await (const frame of compressBlocks([body], this.compression)) parts.push(frame);
    else parts.push(body);
    await this.#write(parts);
  }

  /** A packet goes in one write, so that no other comes within it. */
  #write(parts: readonly Uint8Array[]): Promise<void> {
    return this.line.reply(
      new Promise((resolve, reject) =>
        this.#socket.write(Buffer.concat(parts), (error) => (error ? reject(error) : resolve())),
      ),
    );
  }
}

function* scanFrame(cursor: WireCursor): Scan<Uint8Array> {
  yield* cursor.expect(FRAME_HEADER);
  const { frameSize, contentSize } = frameSizes(cursor.bytes.subarray(cursor.at));
  // Frames are commonly of 1 MiB, and a larger claim is an allocation that a few bytes could ask for.
  if (contentSize > Math.max(2 ** 26, frameSize * 256))
    fail('TOO_LARGE_SIZE_COMPRESSED', `A frame of ${frameSize} bytes claims to hold ${contentSize}`);
  return yield* scanFixed(cursor, frameSize);
}
