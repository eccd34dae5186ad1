/** The tables of the database `system`. */
import type { Table } from '../../runtime/table.ts';
import { UINT8 } from '../../runtime/types/data-type.ts';
import { NumbersTable } from '../../storage/tables/numbers.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import { SYSTEM, unknownTable } from '../catalog/catalog.ts';
import type { SessionEnvironment } from '../environment.ts';
import { columns, databases, detachedParts, parts, tables } from './catalog-tables.ts';
import type { SystemTable } from './definition.ts';
import { functions, settings } from './language-tables.ts';

const one: SystemTable = (name) => rowsTable(name, [{ name: 'dummy', type: UINT8 }], [[0]]);
const numbers: SystemTable = (name) => new NumbersTable(name);

export const SYSTEM_TABLES: ReadonlyMap<string, SystemTable> = new Map(
  Object.entries({
    one,
    numbers,
    numbers_mt: numbers,
    databases,
    tables,
    columns,
    parts,
    detached_parts: detachedParts,
    settings,
    functions,
  }),
);

export function systemTable(name: string, environment: SessionEnvironment): Table {
  const table = SYSTEM_TABLES.get(name) ?? unknownTable([SYSTEM, name], SYSTEM_TABLES.keys());
  return table(`${SYSTEM}.${name}`, environment);
}
