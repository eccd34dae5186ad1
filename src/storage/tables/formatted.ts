import type { Block } from '../../runtime/columns/column.ts';
import { privateMemory } from '../../runtime/memory.ts';
import type { Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { ByteSource } from '../byte-source.ts';
import type { FormatOptions } from '../formats/format.ts';
import { detectFormat, findInputFormat } from '../formats/index.ts';
import type { OmissionField } from '../formats/omissions.ts';
import { bytesSource } from '../sources/bytes.ts';

/** Decoding this many bytes is about as much work as a query does on a row. */
const BYTES_PER_ROW = 16;
/** For guessing how many rows a file has. */
const BYTES_PER_CELL = 6;

export const weightOf = (bytes: number): number => bytes / BYTES_PER_ROW;
export const guessRows = (bytes: number, columns: number): number => Math.ceil(bytes / (columns * BYTES_PER_CELL));

export interface FormatChoice {
  /** Detected from the content if absent. */
  readonly format?: string;
  /** Inferred if absent. */
  readonly fields?: readonly Field[];
}

/** A table of the rows in a file or stream. They are decoded when they are read, by whoever reads them. */
export async function formattedTable(source: ByteSource, choice: FormatChoice, options: FormatOptions): Promise<Table> {
  const formatName = choice.format ?? (await detectFormat(source, options));
  const format = await findInputFormat(formatName);
  const fields: readonly OmissionField[] = choice.fields ?? (await format.inferFields(source, options));
  const { size } = source;
  return {
    name: source.name,
    fields,
    prunes: format.prunes,
    statistics: size === undefined ? undefined : () => ({ rows: guessRows(size, fields.length) }),
    async read({ wanted, test }) {
      const own = fields.filter(({ omissionOf }) => omissionOf === undefined);
      const watched = new Set(fields.map(({ omissionOf }) => omissionOf));
      const request = {
        ...options,
        source: source.name,
        fields: own.map((field, i) => ({ ...field, watched: watched.has(i) })),
        wanted: wanted.filter((field) => field < own.length),
      };
      const omissions = wanted
        .slice(request.wanted.length)
        .map((field) => wanted.indexOf(fields[field].omissionOf ?? -1));
      const splitter = await format.split(source, request, test);
      return {
        layouts: wanted.map((field) => format.layoutOf(fields[field].type)),
        maxRows: splitter.rows ?? Infinity,
        weight: Math.max(splitter.rows ?? 0, weightOf(source.size ?? Infinity)),
        ordered: true,
        feed: {
          async next(memory) {
            const piece = await splitter.next(memory);
            return piece === undefined ? undefined : { kind: 'encoded', format: formatName, request, piece, omissions };
          },
          close: () => splitter.close(),
        },
      };
    },
  };
}

/** All the rows in some bytes, decoded on this thread. */
export async function decodeBytes(
  name: string,
  bytes: Uint8Array,
  formatName: string,
  fields: readonly Field[],
  options: FormatOptions,
): Promise<Block[]> {
  const format = await findInputFormat(formatName);
  const request = { ...options, source: name, fields, wanted: [...fields.keys()] };
  const splitter = await format.split(bytesSource(name, bytes), request);
  const blocks: Block[] = [];
  try {
    for (
      let piece = await splitter.next(privateMemory);
      piece !== undefined;
      piece = await splitter.next(privateMemory)
    )
      blocks.push(format.decode(piece, request, privateMemory));
  } finally {
    await splitter.close();
  }
  return blocks;
}
