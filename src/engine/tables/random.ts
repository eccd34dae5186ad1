import { isStored } from '../../compiler/analyzer/schema.ts';
import { randomTable } from '../../storage/tables/random.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import type { TableEngine } from './engine.ts';

const tableOf = ({ columns, engine }: TableDefinition) =>
  randomTable(
    columns.filter(isStored),
    engine.args.map((sql) => (sql === 'NULL' ? undefined : Number(sql))),
  );

export const randomEngine: TableEngine = {
  name: 'GenerateRandom',
  arity: [0, 3],
  check: tableOf,
  open: (entry) => ({ readable: () => ({ table: tableOf(entry.definition), columns: entry.definition.columns }) }),
};
