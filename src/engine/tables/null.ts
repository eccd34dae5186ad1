import { isStored } from '../../compiler/analyzer/schema.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import { NO_SINK, type TableEngine } from './engine.ts';

/** Discards what is inserted, once the materialized views on it have seen that. */
export const nullEngine: TableEngine = {
  name: 'Null',
  arity: [0, 0],
  open: (entry) => ({
    holdsNoRows: true,
    readable() {
      const { columns } = entry.definition;
      return { table: rowsTable(entry.name, columns.filter(isStored), []), columns };
    },
    sink: async () => NO_SINK,
    async truncate() {},
  }),
};
