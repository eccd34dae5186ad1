import { isStored } from '../../compiler/analyzer/schema.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import type { TableEngine } from './engine.ts';

const nothing = async () => {};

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
    sink: async () => ({ add: nothing, prepare: nothing, commit: nothing, abort: nothing }),
    truncate: nothing,
  }),
};
