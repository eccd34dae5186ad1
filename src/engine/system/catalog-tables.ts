/** The system tables that describe the catalog. */

import { join } from 'node:path';
import { namesUsedIn } from '../../compiler/analyzer/schema.ts';
import { oneLine } from '../../compiler/syntax/lines.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { type Part, partName } from '../../storage/parts/part.ts';
import { SYSTEM } from '../catalog/catalog.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { createStatement, engineLines, keyText } from '../catalog/show-create.ts';
import { shownQuery } from '../catalog/shown-query.ts';
import type { SessionEnvironment } from '../environment.ts';
import { granularityOf, indexTypeOf } from '../parts/elements.ts';
import { keyOf } from '../parts/keys.ts';
import { type Contents, PartsTable } from '../parts/table.ts';
import { NO_DATABASE } from '../session.ts';
import { tableEngines } from '../tables/engines.ts';
import { outsideEntries } from '../tables/sql-server.ts';
import { listing } from './definition.ts';

function entriesOf(environment: SessionEnvironment, reachesOut = true): TableEntry[] {
  const { session, shownDatabase } = environment.state;
  const isListed = (database: string) =>
    reachesOut &&
    environment.sees(database) &&
    (shownDatabase === undefined
      ? environment.settings.show_remote_databases_in_system_tables
      : database === shownDatabase);
  const outside = [...session.catalog.names.engines.keys()]
    .filter(isListed)
    .flatMap((database) => outsideEntries(environment, database));
  const listed = [...session.catalog.entries, ...outside].filter(({ database, name }) =>
    environment.sees(database, name),
  );
  return [...listed, ...session.temporary.values()];
}

function databasesOf(environment: SessionEnvironment): string[] {
  return [...environment.state.session.catalog.names.databases.keys(), SYSTEM]
    .filter((name) => environment.sees(name))
    .sort();
}

const seesAllColumns = ({ database, name, definition }: TableEntry, environment: SessionEnvironment): boolean =>
  definition.columns.every((column) => environment.sees(database, name, column.name));
const contentsOf = ({ instance }: TableEntry): Contents | undefined =>
  instance instanceof PartsTable ? instance.contents : undefined;
const total = (entry: TableEntry, of: 'rows' | 'bytes') =>
  contentsOf(entry)?.parts.reduce((sum, { info }) => sum + info[of], 0) ?? null;
const primaryKeyOf = ({ definition: { engine } }: TableEntry) => engine.primaryKey ?? engine.orderBy;
const listed = (key: readonly string[] = []): string => key.join(', ');
const uses = (key: readonly string[] | undefined, name: string): boolean =>
  (key ?? []).flatMap(namesUsedIn).includes(name);

export const databases = listing(databasesOf, {
  name: ['String', (name) => name],
  engine: ['String', (name, { state }) => state.session.catalog.names.engines.get(name)?.name ?? 'Atomic'],
});

export const tables = listing(entriesOf, {
  database: ['String', ({ database }) => database],
  name: ['String', ({ name }) => name],
  engine: ['String', ({ definition }) => (definition.view?.source ? 'MaterializedView' : definition.engine.name)],
  is_temporary: ['UInt8', ({ database }) => database === NO_DATABASE],
  create_table_query: [
    'String',
    (entry, environment) => (seesAllColumns(entry, environment) ? createStatement(entry, true) : ''),
  ],
  engine_full: [
    'String',
    ({ definition: { engine, dictionary } }) =>
      engine.name === 'View' || dictionary ? '' : engineLines(engine).join(' '),
  ],
  as_select: ['String', ({ definition }) => shownQuery(definition.view?.sql ?? '').replace(/\n */g, ' ')],
  partition_key: ['String', ({ definition: { engine } }) => (engine.partitionBy ? keyText(engine.partitionBy) : '')],
  sorting_key: ['String', ({ definition }) => listed(definition.engine.orderBy)],
  primary_key: ['String', (entry) => listed(primaryKeyOf(entry))],
  sampling_key: ['String', ({ definition }) => definition.engine.sampleBy ?? ''],
  total_rows: ['Nullable(UInt64)', (entry) => total(entry, 'rows')],
  total_bytes: ['Nullable(UInt64)', (entry) => total(entry, 'bytes')],
  comment: ['String', ({ definition }) => definition.comment ?? ''],
});

export const columns = listing(
  (environment) =>
    entriesOf(environment).flatMap((entry) =>
      entry.definition.columns
        .map((column, index) => ({ entry, column, index }))
        .filter(({ column }) => environment.sees(entry.database, entry.name, column.name)),
    ),
  {
    database: ['String', ({ entry }) => entry.database],
    table: ['String', ({ entry }) => entry.name],
    name: ['String', ({ column }) => column.name],
    type: ['String', ({ column }) => column.type.name],
    position: ['UInt64', ({ index }) => index + 1],
    default_kind: ['String', ({ column }) => column.kind ?? ''],
    default_expression: ['String', ({ column }) => column.default ?? ''],
    comment: ['String', ({ column }) => column.comment ?? ''],
    is_in_partition_key: ['UInt8', ({ entry, column }) => uses(entry.definition.engine.partitionBy, column.name)],
    is_in_sorting_key: ['UInt8', ({ entry, column }) => uses(entry.definition.engine.orderBy, column.name)],
    is_in_primary_key: ['UInt8', ({ entry, column }) => uses(primaryKeyOf(entry), column.name)],
    is_in_sampling_key: ['UInt8', ({ entry, column }) => uses([entry.definition.engine.sampleBy ?? '0'], column.name)],
    compression_codec: ['String', ({ column }) => (column.codec ? `CODEC(${column.codec})` : '')],
  },
);

/** Those of tables whose columns the user may all know of. */
const elementsOf = <Element>(
  environment: SessionEnvironment,
  of: (entry: TableEntry) => readonly Element[] | undefined,
) =>
  entriesOf(environment, false)
    .filter((entry) => seesAllColumns(entry, environment))
    .flatMap((entry) => (of(entry) ?? []).map((element) => ({ entry, element })));

export const indexes = listing((environment) => elementsOf(environment, ({ definition }) => definition.indexes), {
  database: ['String', ({ entry }) => entry.database],
  table: ['String', ({ entry }) => entry.name],
  name: ['String', ({ element }) => element.name],
  type: ['String', ({ element }) => indexTypeOf(element)],
  type_full: ['String', ({ element }) => element.type],
  expr: ['String', ({ element }) => listed(keyOf(parseExpression(element.expression)))],
  granularity: ['UInt64', ({ element }) => granularityOf(element)],
});

export const projections = listing(
  (environment) => elementsOf(environment, ({ definition }) => definition.projections),
  {
    database: ['String', ({ entry }) => entry.database],
    table: ['String', ({ entry }) => entry.name],
    name: ['String', ({ element }) => element.name],
    query: ['String', ({ element }) => element.index?.expression ?? oneLine(element.query?.split('\n') ?? [])],
  },
);

export const engines = listing(tableEngines, { name: ['String', ({ name }) => name] });

function partsListing(which: 'parts' | 'detached') {
  const partsOf = (entry: TableEntry): readonly Part[] =>
    (entry.definition.engine.orderBy && contentsOf(entry)?.[which]) || [];
  return listing(
    (environment) =>
      entriesOf(environment, false).flatMap((entry) => partsOf(entry).map(({ info }) => ({ entry, ...info }))),
    {
      database: ['String', ({ entry }) => entry.database],
      table: ['String', ({ entry }) => entry.name],
      engine: ['String', ({ entry }) => entry.definition.engine.name],
      partition: ['String', ({ partitionText }) => partitionText],
      partition_id: ['String', ({ partitionId }) => partitionId],
      name: ['String', partName],
      active: ['UInt8', () => which === 'parts'],
      rows: ['UInt64', ({ rows }) => rows],
      bytes_on_disk: ['UInt64', ({ bytes }) => bytes],
      min_block_number: ['Int64', ({ minBlock }) => minBlock],
      max_block_number: ['Int64', ({ maxBlock }) => maxBlock],
      level: ['UInt32', ({ level }) => level],
      path: ['String', ({ entry: { path }, file }) => (path && file ? join(path, file) : '')],
    },
  );
}

export const parts = partsListing('parts');
export const detachedParts = partsListing('detached');
