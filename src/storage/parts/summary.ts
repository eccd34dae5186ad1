import { valueReader } from '../../runtime/columns/reader.ts';
import type { Table } from '../../runtime/table.ts';
import { nullable, UINT64 } from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { rowsTable } from '../tables/rows.ts';
import type { Segment } from './part.ts';
import type { StoredColumn } from './snapshot.ts';

async function boundsIn({ chunks }: Segment, { id, type }: StoredColumn): Promise<Value[]> {
  let reading = true;
  try {
    const bounds = await chunks.get(id)?.bounds?.load(() => reading);
    return [0, 1].map((row) => (bounds ? valueReader(bounds, nullable(type))(row) : defaultValue(type)));
  } finally {
    reading = false;
  }
}

/** A row for each segment, as `Table.summary` describes. */
export function summaryTable(
  name: string,
  columns: readonly StoredColumn[],
  segments: () => Promise<readonly Segment[]>,
): Table {
  const bounds = columns.flatMap((column) =>
    ['least', 'greatest'].map((which) => ({ name: `${which} ${column.name}`, type: column.type })),
  );
  const fields = [{ name: 'rows', type: UINT64 }, ...bounds];
  return {
    name: `the summary of ${name}`,
    fields,
    async read(request) {
      const rows: Value[][] = [];
      for (const segment of await segments()) {
        const row: Value[] = [BigInt(segment.rows)];
        for (const column of columns) row.push(...(await boundsIn(segment, column)));
        rows.push(row);
      }
      return rowsTable(name, fields, rows).read(request);
    },
  };
}
