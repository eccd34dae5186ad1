/** A small JSON file with a format version and a checksum: `{"format":1,"crc32":N,"content":...}`. */
import { readFile } from 'node:fs/promises';
import { fail } from '../../runtime/errors.ts';
import { crc32 } from '../compression/crc32.ts';
import { errorCode, replaceFile } from './files.ts';

/** The version of everything in a data folder. A release reads every version up to its own. */
export const FORMAT_VERSION = 1;

export function checkFormat(format: number, what: string): void {
  if (format <= FORMAT_VERSION) return;
  fail(
    'UNKNOWN_FORMAT_VERSION',
    `${what} has format version ${format}, and this Millrace reads up to ${FORMAT_VERSION}: upgrade it`,
  );
}

const checksumOf = (content: unknown): number => crc32(Buffer.from(JSON.stringify(content)));

export function writeDocument(path: string, content: unknown, mode?: number): Promise<void> {
  return replaceFile(
    path,
    `${JSON.stringify({ format: FORMAT_VERSION, crc32: checksumOf(content), content }, null, 1)}\n`,
    mode,
  );
}

function parsed(text: string): { format?: unknown; crc32?: unknown; content?: unknown } | null {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/** Undefined if there is no such file. The checksum is what vouches for the type. */
export async function readDocument<Content>(path: string): Promise<Content | undefined> {
  const text = await readFile(path, 'utf8').catch((error) => {
    return errorCode(error) === 'ENOENT'
      ? undefined
      : fail('CANNOT_OPEN_FILE', `Cannot read ${path}: ${error.message}`);
  });
  if (text === undefined) return undefined;
  const { format, crc32: checksum, content } = parsed(text) ?? {};
  if (typeof format === 'number') checkFormat(format, path);
  if (typeof format !== 'number' || content === undefined || checksum !== checksumOf(content))
    fail('CORRUPTED_DATA', `${path} is damaged`);
  return content as Content;
}
