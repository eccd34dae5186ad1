import type { Block } from '../../runtime/columns/column.ts';
import { plainLayout } from '../../runtime/columns/layout.ts';
import { feedOf, type Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';

/** A table of whatever blocks there are when it is read, in any encodings. */
export function blocksTable(name: string, fields: readonly Field[], blocks: () => readonly Block[]): Table {
  const count = () => blocks().reduce((sum, { rows }) => sum + rows, 0);
  return {
    name,
    fields,
    statistics: () => ({ rows: count() }),
    async read({ wanted }) {
      const picked = blocks().map(({ rows, columns }) => ({ rows, columns: wanted.map((field) => columns[field]) }));
      const layouts = wanted.map((field) => plainLayout(fields[field].type));
      return {
        layouts,
        maxRows: count(),
        weight: count(),
        ordered: true,
        feed: feedOf([{ kind: 'blocks', blocks: picked }]),
      };
    },
  };
}
