/** Parquet. A piece is one row group. */

import type { RowGroup } from 'hyparquet';
import type { Column } from '../../../runtime/columns/column.ts';
import { conform } from '../../../runtime/columns/conform.ts';
import { fail } from '../../../runtime/errors.ts';
import type { Memory } from '../../../runtime/memory.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import { convert, defaultColumn } from '../columnar/convert.ts';
import { damaged, reading } from '../columnar/damage.ts';
import { inferredFields, layoutWithDictionaries, wantedColumns } from '../columnar/fields.ts';
import type { InputFormat, ReadRequest } from '../format.ts';
import { withOmitted } from '../omissions.ts';
import { assemble } from './assemble.ts';
import { footerOf } from './footer.ts';
import { decodeLeaf } from './leaf.ts';
import type { Chunk } from './pages.ts';
import { groupsThatMayHold } from './pruning.ts';
import { type Leaf, leavesOf, type Node } from './schema.ts';

interface RowGroupPiece {
  readonly rows: number;
  /** For each wanted field; undefined where the file has no such column. */
  readonly nodes: readonly (Node | undefined)[];
  readonly chunks: ReadonlyMap<number, Chunk>;
}

/** A remote file is told of up to this many row groups before they are read. */
const GROUPS_AHEAD = 4;

const layoutOf = (type: DataType) => layoutWithDictionaries(type, ({ kind }) => kind === 'String');

export const parquet: InputFormat<RowGroupPiece> = {
  layoutOf,
  prunes: true,

  async inferFields(source, { settings }) {
    const { columns } = await footerOf(source);
    const declared = columns.map(({ name, node }) => ({ name, type: node.type }));
    return inferredFields(declared, `Parquet file ${source.name}`, settings);
  },

  async split(source, request, test) {
    const footer = await footerOf(source);
    const allowMissing = request.settings.input_format_parquet_allow_missing_columns;
    const nodes = wantedColumns(footer.columns, request, 'Parquet', allowMissing).map((column) => column?.node);
    const leaves = nodes.flatMap((node) => (node ? leavesOf(node) : []));
    const prunes = test && request.settings.input_format_parquet_filter_push_down;
    const kept = (prunes ? groupsThatMayHold(footer, request, test) : footer.groups).filter(
      (group) => group.num_rows > 0,
    );
    const reader = await source.openRandom();
    const placesIn = (group: RowGroup) =>
      reading(`Parquet file ${source.name}`, () =>
        leaves.map((leaf) => placeOf(leaf, group, reader.size, footer.slack)),
      );
    let taken = 0;
    return {
      rows: kept.reduce((sum, group) => sum + Number(group.num_rows), 0),
      async next(memory) {
        const group: RowGroup | undefined = kept[taken++];
        if (!group) return undefined;
        const places = placesIn(group);
        reader.expect?.(
          kept
            .slice(taken - 1, taken + Math.min(taken, GROUPS_AHEAD))
            .flatMap(placesIn)
            .map(({ start, end }) => [start, end]),
        );
        const chunks = new Map<number, Chunk>();
        for (const run of adjoining(places)) {
          const start = run[0].start;
          const bytes = memory.allocate(Uint8Array, run[run.length - 1].end - start);
          await reader.read(bytes, start);
          for (const place of run) {
            chunks.set(place.position, {
              ...place.chunk,
              bytes: bytes.subarray(place.start - start, place.end - start),
            });
          }
        }
        return { rows: Number(group.num_rows), nodes, chunks };
      },
      close: () => reader.close(),
    };
  },

  decode(piece, request, memory) {
    const columns = request.wanted.map((position, i) => {
      const field = request.fields[position];
      const subject = `column ${field.name} of Parquet file ${request.source}`;
      const column = reading(subject, () => decodeField(piece, piece.nodes[i], field, request, memory));
      const conformed = conform(column, piece.rows, layoutOf(field.type), memory);
      return piece.nodes[i] ? conformed : withOmitted(conformed, 'all');
    });
    return { rows: piece.rows, columns };
  },
};

function decodeField(
  { rows, chunks }: RowGroupPiece,
  node: Node | undefined,
  { type }: Field,
  { settings, timeZone }: ReadRequest,
  memory: Memory,
): Column {
  if (!node) return defaultColumn(type, rows, memory);
  const verify = settings.input_format_parquet_verify_checksums;
  const decoded = assemble(node, (leaf) => decodeLeaf(leaf, chunks.get(leaf.chunk) as Chunk, verify, memory), memory);
  if (decoded.rows !== rows) damaged(`a row group of ${rows} rows has ${decoded.rows} values`);
  return convert(decoded.column, rows, node.type, type, { settings, timeZone, memory });
}

/** Where in the file a chunk lies. */
interface Place {
  readonly position: number;
  readonly start: number;
  readonly end: number;
  readonly chunk: Omit<Chunk, 'bytes'>;
}

function placeOf(leaf: Leaf, group: RowGroup, fileSize: number, slack: number): Place {
  const { meta_data: meta, file_path: path } = group.columns[leaf.chunk] ?? {};
  if (path) fail('NOT_IMPLEMENTED', `its data is in another file, ${path}`);
  if (!meta) damaged('a column has no metadata');
  // Some writers give 0 for the dictionary's offset when there is none.
  const data = Number(meta.data_page_offset);
  const start = Math.min(data, Number(meta.dictionary_page_offset) || data);
  const end = start + Number(meta.total_compressed_size);
  if (!(start >= 0 && start <= end && end <= fileSize)) damaged('a column lies outside the file');
  const values = Number(meta.num_values);
  if (!(values >= group.num_rows)) damaged('a column has fewer values than rows');
  const chunk = { codec: meta.codec, values, uncompressedSize: Number(meta.total_uncompressed_size) };
  return { position: leaf.chunk, start, end: Math.min(end + slack, fileSize), chunk };
}

/** Bounds one read, and so one allocation. */
const MAX_RUN = 1 << 24;

/** Chunks that follow one another are read together. */
function adjoining(places: readonly Place[]): Place[][] {
  const runs: Place[][] = [];
  for (const place of places.toSorted((a, b) => a.start - b.start)) {
    const run = runs.at(-1);
    if (run && run[run.length - 1].end === place.start && place.end - run[0].start <= MAX_RUN) run.push(place);
    else runs.push([place]);
  }
  return runs;
}
