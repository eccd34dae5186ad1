/** `db.register`: a program's data as a temporary table. */
import { checkDistinctNames } from '../../compiler/analyzer/schema.ts';
import { Arena } from '../../runtime/arena.ts';
import { type Column, sliceColumn } from '../../runtime/columns/column.ts';
import { copyColumn } from '../../runtime/columns/copy.ts';
import { type Layout, plainLayout } from '../../runtime/columns/layout.ts';
import { fail } from '../../runtime/errors.ts';
import { sinkOf } from '../../runtime/javascript/convert.ts';
import type { Memory } from '../../runtime/memory.ts';
import { BATCH_ROWS, MORSEL_ROWS } from '../../runtime/pipeline.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { declarable, parseDataType } from '../../runtime/types/parse-type.ts';
import type { Piece } from '../../storage/parts/encode-column.ts';
import { layoutOfImage, viewImage } from '../../storage/parts/image.ts';
import { runOnce } from '../pool/pool.ts';
import type { StatementContext } from '../statements/context.ts';
import { addGivenTable } from '../statements/create.ts';
import { GivenTable } from './given-table.ts';

interface Held {
  readonly column: Column;
  readonly layout: Layout;
  /** Set if the column lies in the program's own memory. */
  readonly array?: ArrayBufferView;
}

/** Workers cannot see an ordinary ArrayBuffer, so its rows are passed to them this many at a time. */
const PASSED_ROWS = 4 * MORSEL_ROWS;

async function hold({ execution, environment }: StatementContext, given: GivenTable, field: Field): Promise<Held> {
  const { name, type } = field;
  const sink = sinkOf(type, environment.context.timeZone);
  const own = given.borrowed(name, sink);
  if (own?.kind === 'numbers' || own?.kind === 'words')
    return { column: own, layout: plainLayout(type), array: own.kind === 'words' ? own.words : own.values };
  const scratch = execution.lease();
  const [memory, pieces] = [new Arena(scratch), [] as Piece[]];
  for (let from = 0; from < given.rows || pieces.length === 0; from += BATCH_ROWS) {
    const rows = Math.min(BATCH_ROWS, given.rows - from);
    pieces.push({ rows, column: copyColumn(given.batchOf(field, sink, from, rows), rows, memory, 'longer') });
    await execution.breathe();
  }
  const job = { kind: 'encode', type, pieces, orders: undefined, scratch, transient: undefined } as const;
  const [{ values }] = await runOnce(job, given.rows);
  execution.release(scratch);
  const column = viewImage(values);
  return { column, layout: layoutOfImage(values.shape, column) };
}

function heldTable(name: string, fields: readonly Field[], rows: number, held: readonly Held[]): Table {
  const isPrivate = ({ array }: Held) => array?.buffer instanceof ArrayBuffer;
  const stretch = (field: number, from: number, to: number, memory: Memory) => {
    if (held[field].array?.byteLength === 0)
      fail('INCORRECT_DATA', `Table ${name}: the array of column ${fields[field].name} has been transferred or shrunk`);
    const column = sliceColumn(held[field].column, from, to);
    return isPrivate(held[field]) ? copyColumn(column, to - from, memory, 'plan') : column;
  };
  return {
    name,
    fields,
    statistics: () => ({ rows }),
    async read({ wanted }) {
      const step = wanted.some((field) => isPrivate(held[field])) ? PASSED_ROWS : rows;
      let given = 0;
      const feed = {
        get drained() {
          return given === rows;
        },
        async next(memory: Memory) {
          const from = given;
          given = Math.min(from + step, rows);
          if (from === rows) return undefined;
          const columns = wanted.map((field) => stretch(field, from, given, memory));
          return { kind: 'blocks', blocks: [{ rows: given - from, columns }] } as const;
        },
        close: async () => {},
      };
      return { layouts: wanted.map((field) => held[field].layout), maxRows: rows, weight: rows, ordered: true, feed };
    },
  };
}

export async function register(
  context: StatementContext,
  name: string,
  data: unknown,
  types: Readonly<Record<string, string>> = {},
): Promise<void> {
  const given = new GivenTable(name, data);
  const declared = new Map(Object.entries(types).map(([column, type]) => [column, declarable(parseDataType(type))]));
  for (const [column, type] of declared) {
    if (given.rows > 0 && type.kind !== 'Nullable' && !given.names.includes(column))
      fail('THERE_IS_NO_COLUMN', `Table ${name} has no column ${column}${suggestion(column, given.names)}`);
  }
  const columns: Field[] = [];
  for (const column of new Set([...given.names, ...declared.keys()]))
    columns.push({ name: column, type: declared.get(column) ?? (await given.inferredType(column)) });
  if (columns.length === 0) fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `Table ${name} has no columns: give their types`);
  checkDistinctNames(given.names);
  const held: Held[] = [];
  for (const field of columns) held.push(await hold(context, given, field));
  await addGivenTable(context, name, heldTable(name, columns, given.rows, held), true);
}
