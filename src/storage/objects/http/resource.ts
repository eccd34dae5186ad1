/** A resource of a web server, open for reading. */
import { randomUUID } from 'node:crypto';
import { type FileHandle, open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chunksOf } from '../../byte-queue.ts';
import type { ByteSource, RandomReader } from '../../byte-source.ts';
import { compressionNamed } from '../../compression/streams.ts';
import { discard, writing } from '../../durable/files.ts';
import { handleSource } from '../../sources/file.ts';
import { streamSource } from '../../sources/stream.ts';
import type { LocationContext, OpenObject } from '../location.ts';
import { RangedSource } from '../remote/ranged-source.ts';
import { type Address, shown } from './address.ts';
import { type Answer, download, getAny, getRange, lengthOf, offersRanges } from './download.ts';
import { Backoff, NotFound, stoppable } from './exchange.ts';

/** It streams until it is asked for random access. Then it uses ranges, or else a copy on disk. */
class Resource implements ByteSource {
  readonly name: string;
  /** None, since it cannot be read again for nothing, as a source with a size can. */
  readonly size = undefined;
  readonly #first: Answer;
  readonly #context: LocationContext;
  readonly #stop: () => void;
  #source: ByteSource;
  #random: Promise<() => Promise<RandomReader>> | undefined;
  #copy: FileHandle | undefined;
  #ranged: RangedSource | undefined;

  constructor(first: Answer, context: LocationContext) {
    this.name = shown(first.address.url);
    this.#first = first;
    [this.#context, this.#stop] = stoppable(context);
    this.#source = streamSource(this.name, download(first, this.#context, { opened: first }));
  }

  peek(length: number): Promise<Uint8Array> {
    return this.#source.peek(length);
  }

  openSequential(): ReturnType<ByteSource['openSequential']> {
    return this.#source.openSequential();
  }

  async openRandom(): Promise<RandomReader> {
    this.#random ??= this.#chooseRandom();
    return (await this.#random)();
  }

  async close(): Promise<void> {
    this.#stop();
    this.#first.exchange.close();
    await this.#random?.catch(() => {});
    await this.#ranged?.settle();
    await this.#copy?.close();
  }

  async #chooseRandom(): Promise<() => Promise<RandomReader>> {
    const [first, context] = [this.#first, this.#context];
    const size = lengthOf(first.response) ?? 0;
    if (size === 0 || !offersRanges(first.response) || !(await this.#honoursRanges())) {
      this.#source = await writing(tmpdir(), () => this.#copyToDisk());
      return () => this.#source.openRandom();
    }
    first.exchange.close();
    this.#source = streamSource(this.name, download(first, context, {}));
    const { address, response } = first;
    // A date does not tell apart two changes within a second.
    const { etag } = response.headers;
    const cached = etag?.startsWith('"')
      ? await (await context.cache?.())?.of(JSON.stringify([address.url, address.headers]), `${etag} ${size}`)
      : undefined;
    const ranged = new RangedSource(
      { name: this.name, size, fetch: (from, to) => download(first, context, { range: [from, to] }) },
      cached,
    );
    this.#ranged = ranged;
    return () => ranged.openRandom();
  }

  async #honoursRanges(): Promise<boolean> {
    const context = this.#context;
    const { exchange, response } = await new Backoff(context).retry(() => getRange(this.#first, 0, 1, context));
    exchange.close();
    return response.statusCode === 206;
  }

  async #copyToDisk(): Promise<ByteSource> {
    const path = join(tmpdir(), `millrace-${randomUUID()}`);
    const copy = await open(path, 'ax+', 0o600);
    this.#copy = copy;
    // Without a name, it goes when it is closed, even by a crash.
    await discard(path);
    for await (const chunk of chunksOf(this.#source)) await copy.appendFile(chunk);
    return handleSource(this.name, copy, (await copy.stat()).size);
  }
}

/** Gives nothing for a resource that the settings skip. */
export async function openResource(
  mirrors: readonly Address[],
  isOneOfMany: boolean,
  context: LocationContext,
): Promise<OpenObject | undefined> {
  const { settings } = context;
  const first = await getAny(mirrors, context).catch((error) => {
    if (!(error instanceof NotFound && isOneOfMany && settings.http_skip_not_found_url_for_globs)) throw error;
  });
  if (!first) return undefined;
  const source = new Resource(first, context);
  const close = () => source.close();
  try {
    const encoding = first.response.headers['content-encoding'] ?? '';
    const declared = compressionNamed(encoding.replace(/^x-|^identity$/i, ''));
    const compression = declared === 'auto' ? undefined : declared;
    const isSkipped = settings.engine_url_skip_empty_files && (await source.peek(1)).length === 0;
    if (!isSkipped) return { source, size: lengthOf(first.response), compression, close };
  } catch (error) {
    await close();
    throw error;
  }
  await close();
  return undefined;
}
