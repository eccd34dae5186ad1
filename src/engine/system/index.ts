/** The tables of the database `system`. */
import type { Table } from '../../runtime/table.ts';
import { UINT8 } from '../../runtime/types/data-type.ts';
import { NumbersTable } from '../../storage/tables/numbers.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import { zerosTable } from '../../storage/tables/zeros.ts';
import { SYSTEM, unknownTable } from '../catalog/catalog.ts';
import type { SessionEnvironment } from '../environment.ts';
import { columns, databases, detachedParts, engines, indexes, parts, projections, tables } from './catalog-tables.ts';
import type { SystemTable } from './definition.ts';
import { functions, settings } from './language-tables.ts';

const one: SystemTable = (name) => rowsTable(name, [{ name: 'dummy', type: UINT8 }], [[0]]);
const numbers: SystemTable = (name) => new NumbersTable(name);
const zeros: SystemTable = (name) => zerosTable(name, Infinity);

const SYSTEM_TABLES: ReadonlyMap<string, SystemTable> = new Map(
  Object.entries({
    one,
    numbers,
    numbers_mt: numbers,
    zeros,
    zeros_mt: zeros,
    databases,
    tables,
    columns,
    parts,
    detached_parts: detachedParts,
    data_skipping_indices: indexes,
    projections,
    table_engines: engines,
    settings,
    functions,
  }),
);

/** Those about servers, users and what lies outside, whose code is loaded on first use. */
async function servingTables(): Promise<ReadonlyMap<string, SystemTable>> {
  const [{ SERVER_TABLES }, { ACCESS_TABLES }, { OUTSIDE_TABLES }] = await Promise.all([
    import('./server-tables.ts'),
    import('./access-tables.ts'),
    import('./outside-tables.ts'),
  ]);
  return new Map(Object.entries({ ...SERVER_TABLES, ...ACCESS_TABLES, ...OUTSIDE_TABLES }));
}

export async function hasSystemTable(name: string): Promise<boolean> {
  return SYSTEM_TABLES.has(name) || (await servingTables()).has(name);
}

/** Those that any user may read. */
export const openSystemTables = (): string[] => [...SYSTEM_TABLES.keys()].filter((name) => !name.endsWith('parts'));

export function systemTable(name: string, environment: SessionEnvironment): Table {
  const among = SYSTEM_TABLES.has(name) ? SYSTEM_TABLES : environment.prepare('serving tables', servingTables);
  const table = among.get(name) ?? unknownTable([SYSTEM, name], [...SYSTEM_TABLES.keys(), ...among.keys()]);
  return table(`${SYSTEM}.${name}`, environment);
}
