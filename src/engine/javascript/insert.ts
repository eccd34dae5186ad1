/** `db.insert`: a program's data as the rows of an INSERT. */
import type { Column } from '../../runtime/columns/column.ts';
import { copyColumn } from '../../runtime/columns/copy.ts';
import { plainLayout } from '../../runtime/columns/layout.ts';
import { fail } from '../../runtime/errors.ts';
import { sinkOf } from '../../runtime/javascript/convert.ts';
import { sinkLayout } from '../../runtime/javascript/recipes.ts';
import type { Memory } from '../../runtime/memory.ts';
import { BATCH_ROWS, MORSEL_ROWS } from '../../runtime/pipeline.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { Table } from '../../runtime/table.ts';
import { type Field, UINT8 } from '../../runtime/types/data-type.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import type { StatementContext } from '../statements/context.ts';
import { insertInto } from '../statements/insert.ts';
import { holderOf } from '../tables/view.ts';
import { GivenTable } from './given-table.ts';

/** The fields, then for each whether a row left it out. They are converted as they are read. */
function convertingTable(given: GivenTable, fields: readonly Field[], timeZone: string): Table {
  const all = [...fields, ...fields.map(({ name }) => ({ name: `${name} is omitted`, type: UINT8 }))];
  const sinks = fields.map(({ type }) => sinkOf(type, timeZone));
  function batch(from: number, rows: number, memory: Memory): Column[] {
    const omitted = fields.map(() => memory.zeroed(Uint8Array, rows));
    const values = fields.map((field, i) => {
      const column =
        given.borrowed(field.name, sinks[i], from, from + rows) ??
        given.batchOf(field, sinks[i], from, rows, omitted[i]);
      return copyColumn(column, rows, memory, 'longer');
    });
    return [...values, ...omitted.map((flags) => ({ kind: 'numbers', values: flags }) as const)];
  }
  return {
    name: given.name,
    fields: all,
    async read({ wanted }) {
      let from = 0;
      const next = async (memory: Memory) => {
        const blocks = [];
        for (const end = Math.min(from + MORSEL_ROWS, given.rows); from < end; from += BATCH_ROWS) {
          const rows = Math.min(BATCH_ROWS, end - from);
          const columns = batch(from, rows, memory);
          blocks.push({ rows, columns: wanted.map((field) => columns[field]) });
        }
        return blocks.length > 0 ? ({ kind: 'blocks', blocks } as const) : undefined;
      };
      const layouts = wanted.map((field) => (field < fields.length ? sinkLayout : plainLayout)(all[field].type));
      return { layouts, maxRows: given.rows, weight: given.rows, ordered: true, feed: { next, close: async () => {} } };
    },
  };
}

/** A name with a dot is `database.table`, unless a table has just that name. */
function located({ session }: StatementContext, name: string): QualifiedName {
  const [whole, dot] = [session.locate(undefined, name, session.database), name.indexOf('.')];
  return dot <= 0 || session.has(whole) ? whole : [name.slice(0, dot), name.slice(dot + 1)];
}

export async function insertData(context: StatementContext, name: string, data: unknown): Promise<void> {
  const entry = holderOf(context.session.entry(located(context, name)));
  const given = new GivenTable(name, data);
  const known = new Map(entry.definition.columns.map((column) => [column.name, column.kind]));
  for (const column of given.names) {
    if (!known.has(column))
      fail('NO_SUCH_COLUMN_IN_TABLE', `Table ${name} has no column ${column}${suggestion(column, known.keys())}`);
    const kind = known.get(column);
    if (kind === 'MATERIALIZED' || kind === 'ALIAS')
      fail('ILLEGAL_COLUMN', `Column ${column} is ${kind}, and cannot be inserted into`);
  }
  const columns = given.names.map((column) => ({ kind: 'identifier', parts: [column], at: 0 }) as const);
  const tableOf = (fields: readonly Field[]) => convertingTable(given, fields, context.environment.context.timeZone);
  await insertInto(context, entry, { columns, source: { kind: 'table', tableOf } });
}
