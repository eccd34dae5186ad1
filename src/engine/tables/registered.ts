import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import type { TableEngine } from './engine.ts';

/** A program's own data, which its entry has as its state. */
export const registeredEngine: TableEngine = {
  name: 'JavaScript',
  arity: [0, 0],
  check: () => fail('INCORRECT_QUERY', 'Only db.register makes a table with the engine JavaScript'),
  open: (entry) => ({ readable: () => entry.state as Table }),
};
