import { rowsToBlock } from '../../runtime/columns/builder.ts';
import { plainLayout } from '../../runtime/columns/layout.ts';
import { privateMemory } from '../../runtime/memory.ts';
import { feedOf, type Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';

/** A table of rows that came with the query. */
export function rowsTable(name: string, fields: readonly Field[], rows: readonly (readonly Value[])[]): Table {
  return {
    name,
    fields,
    statistics: () => ({ rows: rows.length }),
    async read({ wanted }) {
      const types = wanted.map((field) => fields[field].type);
      const block = rowsToBlock(
        rows.map((row) => wanted.map((field) => row[field])),
        types,
        privateMemory,
      );
      const feed = feedOf([{ kind: 'blocks', blocks: [block] }]);
      return { layouts: types.map(plainLayout), maxRows: rows.length, weight: rows.length, ordered: true, feed };
    },
  };
}
