/** What the engines share whose rows lie in files or behind URLs. */
import { analyseStored, isStored } from '../../compiler/analyzer/schema.ts';
import { fail } from '../../runtime/errors.ts';
import { checkFormatName } from '../../storage/formats/index.ts';
import { FORMAT_SETTINGS } from '../../storage/formats/settings.ts';
import type { ExternalData } from '../../storage/objects/location.ts';
import { formatOfName, objectsTable } from '../../storage/objects/table.ts';
import type { EngineDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import { applySettings, isSetting } from '../settings.ts';
import { argumentText, type TableEngine, type TableInstance } from './engine.ts';

/** The entry is absent while the table is being created. */
export type Locate = (engine: EngineDefinition, environment: SessionEnvironment, entry?: TableEntry) => ExternalData;

/** Of the settings of formats, only the table's own count, so that every session reads what another wrote. */
export function tableEnvironment(environment: SessionEnvironment, engine: EngineDefinition): SessionEnvironment {
  const own = engine.settings.filter(([name]) => isSetting(name));
  const changes = own.map(([name, sql]) => [name, argumentText(sql)] as const);
  return environment.using(applySettings({ ...environment.settings, ...FORMAT_SETTINGS }, changes));
}

/** The format to write in. */
export function formatFor({ format, location }: ExternalData): string {
  return (
    format ??
    formatOfName(location.path) ??
    fail('CANNOT_DETECT_FORMAT', `The name of ${location.name} does not tell its format, so give one`)
  );
}

/** The objects that inserts have made beside the one that a table names. */
export const numberedOf = (entry: TableEntry | undefined): string[] => (entry?.state as string[] | undefined) ?? [];

let opened = 0;

export function externalEngine(
  name: string,
  arity: TableEngine['arity'],
  locate: Locate,
  more?: (entry: TableEntry) => Partial<TableInstance>,
): TableEngine {
  function read(outer: SessionEnvironment, key: string, engine: EngineDefinition, entry?: TableEntry) {
    const environment = tableEnvironment(outer, engine);
    const fields = entry?.definition.columns
      .filter(isStored)
      .map((column, i) => ({ ...column, notation: entry.definition.notations?.[i] }));
    return environment.fetch(`${name} table ${key}`, () => {
      const data = { ...locate(engine, environment, entry), fields };
      return objectsTable(data, environment.formats, environment.locations().signal);
    });
  }

  return {
    name,
    arity,
    source: name.toUpperCase(),
    keys: 'partitioned',
    inferFields: (engine, environment) => read(environment, 'new', engine).fields.filter(({ hidden }) => !hidden),
    check({ engine, columns }, scope) {
      const environment = tableEnvironment(scope.environment as SessionEnvironment, engine);
      const { format } = locate(engine, environment);
      if (format !== undefined) checkFormatName(format);
      const stored = columns.filter(isStored);
      const names = stored.map((column) => column.name);
      for (const sql of engine.partitionBy ?? [])
        analyseStored(scope, sql, names, (used) => scope.build.column(used, stored[names.indexOf(used)].type));
    },
    open(entry) {
      const key = String(opened++);
      return {
        readable(environment) {
          const { engine, columns } = entry.definition;
          return { table: read(environment, key, engine, entry), columns };
        },
        async sink(context) {
          const { engine, columns } = entry.definition;
          const environment = tableEnvironment(context.environment, engine);
          const data = locate(engine, environment, entry);
          const destination = { ...data, format: formatFor(data), fields: columns.filter(isStored) };
          const partitionKey = engine.partitionBy && `(${engine.partitionBy.join(', ')})`;
          const { externalSink } = await import('./external-sink.ts');
          return externalSink(context.forKeys(entry.definition), destination, environment.formats, partitionKey);
        },
        ...more?.(entry),
      };
    },
  };
}
