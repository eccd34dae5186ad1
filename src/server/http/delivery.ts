import { randomBytes } from 'node:crypto';
import type { Process } from '../../engine/serving/process.ts';
import type { Settings } from '../../engine/settings.ts';
import type { Rows } from '../../engine/statements/context.ts';
import { type MillraceError, toMillraceError } from '../../runtime/errors.ts';
import { compressBlocks } from '../../storage/compression/blocks.ts';
import { type Compression, compress } from '../../storage/compression/streams.ts';
import type { Encoder } from '../../storage/formats/format.ts';
import { canonicalFormatName, contentTypeOf, findOutputFormat } from '../../storage/formats/index.ts';
import { encoded, progressHeader, progressOf } from './encoding.ts';
import { errorText, errorTrailer, statusOf } from './errors.ts';
import { type Headers, headerValue } from './headers.ts';
import { inTime, type Reply } from './reply.ts';
import type { HttpRequest } from './request.ts';

/** A result up to this size is sent whole, so that an error in it still gets its status. */
const DEFAULT_BUFFER = 1 << 20;
/** A buffer beyond this is on disk. */
const LARGEST_BUFFER = 1 << 26;

/** By their names in Accept-Encoding. Those that Node.js runs on other threads come first. */
const ENCODINGS = new Map<string, Compression>([
  ['gzip', 'gzip'],
  ['deflate', 'deflate'],
  ['br', 'brotli'],
  ['zstd', 'zstd'],
  ['lz4', 'lz4'],
  ['snappy', 'snappy'],
  ['xz', 'xz'],
  ['bz2', 'bz2'],
]);

function acceptedEncoding(request: HttpRequest): readonly [name: string, method: Compression] | undefined {
  const offers = request.header('accept-encoding')?.toLowerCase().split(',') ?? [];
  const names = offers.filter((offer) => !/;\s*q=0(\.0*)?\s*$/.test(offer)).map((offer) => offer.split(';')[0].trim());
  return [...ENCODINGS].find(([name]) => names.includes(name));
}

async function* chained(...sources: (Iterable<Uint8Array> | AsyncIterable<Uint8Array>)[]): AsyncGenerator<Uint8Array> {
  for (const source of sources) yield* source;
}

/**
 * Sends a statement's outcome. The last of it is kept until `finish`, so that a client which has had its answer finds
 * its session free, and its query in the log.
 */
export class Delivery {
  readonly #request: HttpRequest;
  readonly #reply: Reply;
  /** The handler's, which win over those of the format. */
  readonly #headers: Headers;
  #settings: Settings;
  #process: Process | undefined;
  #held: Uint8Array[] = [];
  #isLive = false;
  #endsInFormat = false;
  #statusOf = statusOf;
  #isVerbatim = false;
  #resultHeaders: Headers = [];
  /** Makes an encoder for an error that comes before any of the body. */
  errorEncoder: (() => Promise<Encoder>) | undefined;

  constructor(request: HttpRequest, reply: Reply, headers: Headers, settings: Settings) {
    this.#request = request;
    this.#reply = reply;
    this.#headers = headers;
    this.#settings = settings;
  }

  /** For a protocol with statuses and an encoding of its own, which no setting may disturb. */
  verbatim(statuses: typeof statusOf): void {
    [this.#isVerbatim, this.#statusOf] = [true, statuses];
  }

  /** A result that is encoded already. */
  whole(body: Uint8Array, rows: number, headers: Headers): void {
    this.#process?.addResult(rows, body.length);
    [this.#held, this.#resultHeaders] = [[body], headers];
  }

  /** Runs the work, with progress in headers if that was asked for. */
  async during(process: Process, work: () => Promise<void>): Promise<void> {
    this.#process = process;
    this.#settings = process.settings;
    const { send_progress_in_http_headers: reports, http_headers_progress_interval_ms: interval } = process.settings;
    const report = () => this.#reply.sendAhead('X-ClickHouse-Progress', progressHeader(process));
    const timer =
      reports && !this.#isVerbatim ? setInterval(report, Math.min(Math.max(interval, 1), 2 ** 31 - 1)) : undefined;
    try {
      await work();
    } finally {
      clearInterval(timer);
    }
  }

  async rows(rows: Rows, formatName: string, process: Process): Promise<void> {
    const format = await findOutputFormat(formatName);
    if (format.showsRowsBeforeLimit) rows.startTally?.();
    const encoder = format.createEncoder(rows.fields, rows.formatOptions);
    this.errorEncoder = async () => format.createEncoder(rows.fields, rows.formatOptions);
    this.#reply.set([
      ['Content-Type', contentTypeOf(formatName)],
      ['X-ClickHouse-Format', canonicalFormatName(formatName)],
      ['X-ClickHouse-Timezone', headerValue(rows.formatOptions.timeZone)],
      ...this.#headers,
    ]);
    const { http_wait_end_of_query: waits, http_response_buffer_size: size } = this.#settings;
    this.#isLive = encoder.progress !== undefined && !waits && size === 0;
    const chunks = encoded(rows, encoder, process);
    try {
      if (await this.#hold(chunks, Math.min(size || DEFAULT_BUFFER, LARGEST_BUFFER), process)) return;
      const rest = waits ? await this.#spooled(chunks, process) : chunks;
      await this.#stream(chained(this.#held.splice(0), rest), encoder, process);
    } finally {
      await chunks.return(undefined);
    }
  }

  /** Ends the response, with the error if there was one. */
  async finish(error?: MillraceError): Promise<void> {
    const reply = this.#reply;
    if (reply.isStreaming) return error && !this.#endsInFormat ? reply.breakOff() : reply.end();
    if (this.#process) reply.set([['X-ClickHouse-Summary', progressHeader(this.#process)]]);
    const parts: Uint8Array[] = [];
    const body = error ? [await this.#errorBody(error)] : this.#held.filter(({ length }) => length > 0);
    for await (const part of body.length > 0 ? this.#compressed(chained(body)) : []) parts.push(part);
    if (!error) reply.set(this.#resultHeaders);
    reply.send(error ? this.#statusOf(error) : 200, Buffer.concat(parts));
  }

  /** Gathers chunks until there are this many bytes, and says whether they ended first. */
  async #hold(chunks: AsyncIterator<Uint8Array>, most: number, process: Process): Promise<boolean> {
    for (let size = 0; size <= most; ) {
      const { done, value } = await chunks.next();
      if (done) return true;
      this.#held.push(value);
      size += value.length;
      // A format that shows progress is for watching, so only what comes at once is held.
      if (this.#isLive && process.seconds > 0.1) break;
    }
    return false;
  }

  /** Runs the statement to its end, into its temporary file. */
  async #spooled(chunks: AsyncIterable<Uint8Array>, { execution }: Process): Promise<Iterable<Uint8Array>> {
    const { file } = execution.workspace;
    const places: (readonly [position: number, length: number])[] = [];
    for await (const chunk of chunks) places.push([file.append([chunk]), chunk.length]);
    return (function* () {
      for (const [position, length] of places) {
        const chunk = new Uint8Array(length);
        file.read(position, [chunk]);
        yield chunk;
      }
    })();
  }

  async #stream(chunks: AsyncIterable<Uint8Array>, encoder: Encoder, process: Process): Promise<void> {
    const [reply, settings, tag] = [this.#reply, this.#settings, randomBytes(8).toString('hex')];
    reply.set([
      ['X-ClickHouse-Summary', progressHeader(process)],
      ['X-ClickHouse-Exception-Tag', tag],
    ]);
    let failure: MillraceError | undefined;
    const ending = (error: MillraceError) => {
      const inFormat =
        settings.http_write_exception_in_output_format || encoder.progress
          ? encoder.fail?.(errorText(error), progressOf(process))
          : undefined;
      this.#endsInFormat = inFormat !== undefined;
      return inFormat ?? errorTrailer(error, tag);
    };
    async function* body() {
      try {
        yield* chunks;
      } catch (thrown) {
        failure = toMillraceError(thrown);
        yield ending(failure);
      }
    }
    try {
      for await (const bytes of this.#compressed(body()))
        await process.execution.waitFor(inTime(reply.write(bytes), settings.http_send_timeout, 'http_send_timeout'));
    } catch (error) {
      reply.abandon();
      throw error;
    }
    if (failure) throw failure;
  }

  #compressed(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
    if (this.#isVerbatim) return chunks;
    const framed = /^(1|true)$/i.test(this.#request.field('compress') ?? '') ? compressBlocks(chunks) : chunks;
    // A codec keeps bytes back until it has enough.
    const encoding =
      this.#settings.enable_http_compression && !this.#isLive ? acceptedEncoding(this.#request) : undefined;
    if (!encoding) return framed;
    this.#reply.set([['Content-Encoding', encoding[0]]]);
    return compress(framed, encoding[1], this.#settings.http_zlib_compression_level);
  }

  async #errorBody(error: MillraceError): Promise<Uint8Array> {
    const encoder = this.#settings.http_write_exception_in_output_format
      ? await this.errorEncoder?.().catch(() => undefined)
      : undefined;
    const summary = this.#process ? progressOf(this.#process) : { rowsRead: 0, bytesRead: 0, elapsedSeconds: 0 };
    const inFormat = encoder?.fail?.(errorText(error), summary);
    this.#reply.set([['X-ClickHouse-Exception-Code', String(error.code)]]);
    if (!inFormat) this.#reply.set([['Content-Type', 'text/plain; charset=UTF-8']]);
    return inFormat ?? Buffer.from(`${errorText(error)}\n`);
  }
}
