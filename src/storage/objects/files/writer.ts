/** Writing a file. The bytes gather in a scratch file beside it, and the file changes only on commit. */
import { randomUUID } from 'node:crypto';
import { constants, createReadStream, type Stats } from 'node:fs';
import { access, appendFile, type FileHandle, open, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fail } from '../../../runtime/errors.ts';
import { compress, compressionOfPath } from '../../compression/streams.ts';
import { discard, makeFolder, writing } from '../../durable/files.ts';
import { cannotOpen } from '../../sources/file.ts';
import type { LocationContext, ObjectWriter, WriteRequest } from '../location.ts';
import { streamWriter } from '../stream-writer.ts';
import { unlessMissing } from './glob.ts';
import { bytesAt, changeFile, committedSize, STAGED_SUFFIX } from './journal.ts';

const HEAD_LENGTH = 256;
const CHUNK = { highWaterMark: 1 << 20 };

/** Told of each `data.1.Parquet` that is made because `data.Parquet` could not be appended to. */
export type OnNumbered = (path: string) => Promise<void>;

const scratchBeside = (path: string) => join(dirname(path), `.${randomUUID()}${STAGED_SUFFIX}`);
const statOf = (path: string) => unlessMissing(path, stat(path));

async function withFile<Result>(path: string, flags: string, use: (file: FileHandle) => Promise<Result>) {
  const file = await open(path, flags);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

/** The number goes before the suffixes of the format and the compression. */
function numbered(path: string, number: number): string {
  const { rest } = compressionOfPath(path);
  const stem = rest.replace(/\.\w+$/, '');
  return `${stem}.${number}${path.slice(stem.length)}`;
}

/** Puts a scratch file in a file's place, with that file's permissions. */
async function install(scratch: string, path: string, replaced: Stats | undefined): Promise<void> {
  await withFile(scratch, 'r+', async (file) => {
    if (replaced) await file.chmod(replaced.mode);
    await file.sync();
  });
  await rename(scratch, path);
}

class FileWriter implements ObjectWriter {
  readonly #path: string;
  readonly #request: WriteRequest;
  readonly #context: LocationContext;
  readonly #onNumbered: OnNumbered | undefined;
  /** All that was written. It is not kept open, since an insert may have thousands of partitions. */
  readonly #plain: string;
  readonly #compressed: string;
  /** From which position of the plain bytes the compressed ones were made. */
  #compressedFrom: number | undefined;

  constructor(path: string, request: WriteRequest, context: LocationContext, onNumbered?: OnNumbered) {
    this.#path = path;
    this.#request = request;
    this.#context = context;
    this.#onNumbered = onNumbered;
    this.#plain = scratchBeside(path);
    this.#compressed = scratchBeside(path);
  }

  /** What is to be done about the file as it is now. */
  async choose(): Promise<'replace' | 'append' | 'number'> {
    const path = this.#path;
    const { settings } = this.#context;
    const { appending, format, existing } = this.#request;
    const stats = await statOf(path);
    if (!stats) return 'replace';
    if (existing === 'refuse') fail('FILE_ALREADY_EXISTS', `File ${path} exists: add APPEND or TRUNCATE`);
    await access(path, constants.W_OK).catch((error) => cannotOpen(path, error));
    const replaces = existing ? existing === 'replace' : settings.engine_file_truncate_on_insert;
    if (replaces || (await withFile(path, 'r', (file) => committedSize(path, file))) === 0) return 'replace';
    if (appending) return 'append';
    if (!existing && settings.engine_file_allow_create_multiple_files) return 'number';
    const remedy = existing ? '' : '. Set engine_file_truncate_on_insert or engine_file_allow_create_multiple_files';
    return fail('CANNOT_APPEND_TO_FILE', `File ${path} exists, and format ${format} cannot be appended to${remedy}`);
  }

  write(bytes: Uint8Array): Promise<void> {
    return writing(this.#path, () => appendFile(this.#plain, bytes));
  }

  prepare(): Promise<void> {
    return writing(this.#path, async () => {
      await appendFile(this.#plain, '');
      await this.#payload((await this.choose()) === 'append');
    });
  }

  async commit(): Promise<void> {
    const path = this.#path;
    await writing(path, () =>
      changeFile(path, this.#context.signal, async (announce) => {
        const choice = await this.choose();
        const { scratch, start } = await this.#payload(choice === 'append');
        if (choice === 'replace') return install(scratch, path, await statOf(path));
        if (choice === 'number') return this.#installNumbered(scratch);
        const length = (await stat(scratch)).size - start;
        if (length === 0) return;
        await withFile(path, 'a+', async (file) => {
          const { ino: inode, size: from } = await file.stat();
          const lead = await this.#lineBreak(file, from);
          const first = await withFile(scratch, 'r', (payload) => bytesAt(payload, start, HEAD_LENGTH));
          const head = Buffer.concat([lead, first]).toString('hex');
          await announce({ inode, from, to: from + lead.length + length, head });
          await file.appendFile(lead);
          for await (const chunk of createReadStream(scratch, { start, ...CHUNK })) await file.appendFile(chunk);
          await file.sync();
        });
      }),
    );
    await this.abort();
  }

  async abort(): Promise<void> {
    await discard(this.#plain);
    await discard(this.#compressed);
  }

  /** Where the bytes for the file lie. */
  async #payload(appends: boolean): Promise<{ scratch: string; start: number }> {
    const { compression, level, appending } = this.#request;
    const start = appends ? (appending?.headerLength ?? 0) : 0;
    if (compression === 'none') return { scratch: this.#plain, start };
    if (this.#compressedFrom !== start) {
      const { signal } = this.#context;
      const chunks = compress(createReadStream(this.#plain, { start, ...CHUNK }), compression, level);
      await writeFile(this.#compressed, chunks, { signal }).finally(() => signal.throwIfAborted());
      this.#compressedFrom = start;
    }
    return { scratch: this.#compressed, start: 0 };
  }

  /** What keeps the first new row from joining a last line that was saved without its end. */
  async #lineBreak(file: FileHandle, size: number): Promise<Buffer> {
    const { compression, appending } = this.#request;
    if (compression !== 'none' || !appending?.lines) return Buffer.alloc(0);
    if (/^(fffe|feff)$/.test((await bytesAt(file, 0, 2)).toString('hex')))
      fail('CANNOT_APPEND_TO_FILE', `File ${this.#path} is in UTF-16, and rows are written in UTF-8`);
    const last = (await bytesAt(file, size - 1, 1)).toString();
    return Buffer.from(last === '\n' || last === '\r' ? '' : '\n');
  }

  async #installNumbered(scratch: string): Promise<void> {
    let number = 1;
    while (await statOf(numbered(this.#path, number))) number++;
    await install(scratch, numbered(this.#path, number), undefined);
    await this.#onNumbered?.(numbered(this.#path, number));
  }
}

async function deviceWriter(path: string, request: WriteRequest): Promise<ObjectWriter> {
  const file = await open(path, 'a').catch((error) => cannotOpen(path, error));
  const send = (bytes: Uint8Array) => writing(path, () => file.appendFile(bytes));
  return streamWriter({ send, finish: () => file.close(), destroy: () => file.close().catch(() => {}) }, request);
}

/** The path without links, so that a link stays one and every name of a file has the same lock. */
async function resolved(path: string): Promise<string> {
  return realpath(path).catch(async () => join(await realpath(dirname(path)), basename(path)));
}

export async function createFile(
  path: string,
  request: WriteRequest,
  context: LocationContext,
  onNumbered?: OnNumbered,
): Promise<ObjectWriter> {
  const stats = await statOf(path);
  if (stats?.isDirectory()) fail('INCORRECT_FILE_NAME', `${path} is a directory, not a file`);
  // Standard output may lead to an ordinary file, which the shell has open.
  if (stats && (!stats.isFile() || /^\/dev\/(std|fd\/)/.test(path))) return deviceWriter(path, request);
  await makeFolder(dirname(path));
  return writing(path, async () => {
    const writer = new FileWriter(await resolved(path), request, context, onNumbered);
    await writer.choose();
    return writer;
  });
}

/** Leaves the file empty. Those who are reading it keep what it had. */
export async function emptyFile(path: string, context: LocationContext): Promise<void> {
  const writer = await createFile(path, { format: '', compression: 'none', level: 0, existing: 'replace' }, context);
  try {
    await writer.prepare();
    await writer.commit();
  } catch (error) {
    await writer.abort();
    throw error;
  }
}
