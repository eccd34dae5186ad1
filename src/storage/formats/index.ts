/** The list of formats. Each one's module loads on first use. */
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { ByteSource } from '../byte-source.ts';
import { BINARY_FORMATS } from './binary-formats.ts';
import { contentTypeOfCanonical } from './content-types.ts';
import type { FormatOptions, InputFormat, OutputFormat } from './format.ts';
import { TEXT_FORMATS } from './text-formats.ts';

export interface FormatEntry {
  /** The name, then its aliases. */
  readonly names: readonly string[];
  readonly extensions?: readonly string[];
  readonly input?: () => Promise<InputFormat>;
  readonly output?: () => Promise<OutputFormat>;
}

const FORMATS: readonly FormatEntry[] = [...TEXT_FORMATS, ...BINARY_FORMATS];

function findEntry(name: string): FormatEntry {
  const wanted = name.toLowerCase();
  const entry = FORMATS.find(({ names }) => names.some((known) => known.toLowerCase() === wanted));
  if (entry) return entry;
  const known = FORMATS.flatMap(({ names }) => names);
  return fail('UNKNOWN_FORMAT', `Unknown format ${name}${suggestion(name, known)}`);
}

export const isFormatName = (name: string): boolean =>
  FORMATS.some(({ names }) => names.some((own) => own.toLowerCase() === name.toLowerCase()));

export function checkFormatName(name: string): void {
  findEntry(name);
}

export function canonicalFormatName(name: string): string {
  return findEntry(name).names[0];
}

/** What ClickHouse sends as the Content-Type of an output format. */
export function contentTypeOf(format: string): string {
  return contentTypeOfCanonical(canonicalFormatName(format));
}

/** By the name as it was written: a dynamic import costs more than a small query, even of a loaded module. */
const inputs = new Map<string, InputFormat>();
const outputs = new Map<string, OutputFormat>();

export async function findInputFormat(name: string): Promise<InputFormat> {
  const format = inputs.get(name) ?? (await findEntry(name).input?.());
  if (!format) fail('FORMAT_IS_NOT_SUITABLE_FOR_INPUT', `Format ${name} can be written but not read`);
  inputs.set(name, format);
  return format;
}

export async function findOutputFormat(name: string): Promise<OutputFormat> {
  const format = outputs.get(name) ?? (await findEntry(name).output?.());
  if (!format) fail('FORMAT_IS_NOT_SUITABLE_FOR_OUTPUT', `Format ${name} can be read but not written`);
  outputs.set(name, format);
  return format;
}

export function formatOfPath(path: string): string | undefined {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '';
  return FORMATS.find(({ extensions }) => extensions?.includes(extension))?.names[0];
}

/** The format that the source's first bytes are in. */
export async function detectFormat(source: ByteSource, options: FormatOptions): Promise<string> {
  return (await import('./detect.ts')).formatOfContent(source, options);
}
