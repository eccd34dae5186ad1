import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import type { TableEngine } from './engine.ts';

/** A program's own data, or data that came with a query, which its entry has as its state. */
export const givenEngine: TableEngine = {
  name: 'External',
  arity: [0, 0],
  check: () => fail('INCORRECT_QUERY', 'Only db.register and external data make a table with the engine External'),
  open: (entry) => ({ readable: () => entry.state as Table }),
};
