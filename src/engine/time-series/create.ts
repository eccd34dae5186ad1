/** CREATE TABLE with the engine TimeSeries. What the statement leaves out of an inner table is filled in. */
import type * as ast from '../../compiler/syntax/ast.ts';
import { boolLiteral } from '../../compiler/syntax/nodes.ts';
import { parseExpression, parseStatement } from '../../compiler/syntax/parse.ts';
import { fail } from '../../runtime/errors.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import type { QualifiedName, TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { innerName } from '../catalog/inner-tables.ts';
import { createStatement } from '../catalog/show-create.ts';
import type { StatementContext } from '../statements/context.ts';
import { addTable, analyseTable } from '../statements/create.ts';
import { analyseEngine, checkDefinition } from '../statements/engine-clause.ts';
import { qualifiedName } from '../statements/names.ts';
import { checkGenerator, standardGenerator } from './identifiers.ts';
import { outerFields, pointTypes } from './rows.ts';
import { type SeriesSettings, seriesSettings } from './settings.ts';
import { checkTargets, columnOf, TARGET_KINDS } from './targets.ts';

type Types = Readonly<Record<'id' | 'timestamp' | 'value', DataType>>;
type Column = Omit<ast.ColumnDefinition, 'at'>;

function standardColumns(kind: ast.TargetKind, settings: SeriesSettings, { id, timestamp, value }: Types): Column[] {
  const columns = (types: Record<string, string>) => Object.entries(types).map(([name, type]) => ({ name, type }));
  const word = 'LowCardinality(String)';
  if (kind === 'samples') return columns({ id: id.name, timestamp: timestamp.name, value: value.name });
  if (kind === 'metrics') return columns({ metric_family_name: 'String', type: word, unit: word, help: 'String' });
  const expression = parseExpression(standardGenerator(settings, id));
  const time = `Nullable(${timestamp.name})`;
  const bound = (name: string) => (settings.aggregatesBounds ? `SimpleAggregateFunction(${name}, ${time})` : time);
  return [
    { name: 'id', type: id.name, default: settings.generator ? undefined : { kind: 'DEFAULT', expression } },
    { name: 'metric_name', type: word },
    ...[...settings.tagColumns.values()].map((name) => ({ name, type: 'String' })),
    { name: 'tags', type: `Map(${word}, String)` },
    // As in ClickHouse, it is there for the default of the id to name, and stays empty.
    ...(settings.usesAllTags ? columns({ all_tags: 'Map(String, String)' }) : []),
    ...(settings.storesBounds ? columns({ min_time: bound('min'), max_time: bound('max') }) : []),
  ];
}

/** An engine that is given without keys gets the standard ones. */
function innerEngine({ target, engine, at }: ast.TargetClause, settings: SeriesSettings): ast.EngineClause {
  const keysBounds = target === 'tags' && settings.storesBounds && !settings.aggregatesBounds;
  const [name, key] = {
    samples: ['MergeTree', '(id, timestamp)'],
    tags: [
      settings.aggregatesBounds ? 'AggregatingMergeTree' : 'ReplacingMergeTree',
      keysBounds ? '(metric_name, id, min_time, max_time)' : '(metric_name, id)',
    ],
    metrics: ['ReplacingMergeTree', 'metric_family_name'],
  }[target];
  const given = engine ?? { name, args: [], settings: [], at };
  if (given.orderBy || given.primaryKey || !given.name?.endsWith('MergeTree')) return given;
  return {
    ...given,
    orderBy: parseExpression(key),
    primaryKey: target === 'tags' ? parseExpression('metric_name') : undefined,
    settings: [
      ...(keysBounds ? [{ name: 'allow_nullable_key', value: boolLiteral(true, at), at }] : []),
      ...given.settings,
    ],
  };
}

function innerColumns(clause: ast.TargetClause, settings: SeriesSettings, types: Types): ast.ColumnDefinition[] {
  const columns = new Map(
    standardColumns(clause.target, settings, types).map((column) => [column.name, { ...column, at: clause.at }]),
  );
  for (const given of clause.columns ?? []) {
    const standard = columns.get(given.name);
    columns.set(given.name, {
      ...given,
      type: given.type ?? standard?.type,
      default: given.default ?? standard?.default,
    });
  }
  return [...columns.values()];
}

/** Those of the samples' columns, as any part of the statement or an existing target has them. */
function typesOf({ columns, targets = [] }: ast.CreateTable, existing: ReadonlyMap<string, TableEntry>): Types {
  const written = columns.find(({ name }) => name === 'time_series')?.type;
  const [timestamp, value] = written ? pointTypes(parseDataType(written)) : [];
  const settled = (name: string, kinds: readonly string[], outer: DataType | undefined, otherwise: string) => {
    const found = targets.flatMap(({ target, columns: inner }) => {
      if (!kinds.includes(target)) return [];
      const type = (existing.get(target)?.definition.columns ?? inner)?.find((column) => column.name === name)?.type;
      return typeof type === 'string' ? [parseDataType(type)] : type ? [type] : [];
    });
    const first = outer ?? found[0] ?? parseDataType(otherwise);
    const other = found.find((type) => type.name !== first.name);
    return other
      ? fail('BAD_TYPE_OF_FIELD', `The ${name} is declared both as ${first.name} and as ${other.name}`)
      : first;
  };
  return {
    id: settled('id', ['samples', 'tags'], undefined, 'UUID'),
    timestamp: settled('timestamp', ['samples'], timestamp, 'DateTime64(3)'),
    value: settled('value', ['samples'], value, 'Float64'),
  };
}

function checkStatement({ as, temporary, columns, constraints, indexes, projections }: ast.CreateTable): void {
  if (temporary) fail('NOT_IMPLEMENTED', 'A TimeSeries table cannot be temporary');
  if (as) fail('NOT_IMPLEMENTED', 'A TimeSeries table can be made AS another of its kind only, with no other clause');
  if (constraints || indexes || projections || columns.some((column) => column.default))
    fail('NOT_IMPLEMENTED', 'A TimeSeries table has no defaults, constraints or indexes: give them to its targets');
}

/** A copy has inner tables of its own, like those of its model. */
function spelledOut(statement: ast.CreateTable, model: TableEntry | undefined): ast.CreateTable {
  if (!model?.definition.targets || statement.engine || statement.targets) return statement;
  const { columns, engine, targets } = parseStatement(createStatement(model)) as ast.CreateTable;
  return { ...statement, columns, engine, targets, as: undefined };
}

export async function createTimeSeries(
  context: StatementContext,
  name: QualifiedName,
  written: ast.CreateTable,
  model: TableEntry | undefined,
): Promise<void> {
  const { environment } = context;
  const known = outerFields().map((field) => field.name);
  const stray = written.columns.find((column) => !known.includes(column.name));
  if (stray)
    fail('INCORRECT_QUERY', `A TimeSeries table cannot have a column ${stray.name}: declare it in INNER COLUMNS`);
  const statement = spelledOut(written, model);
  checkStatement(statement);
  const engine = await context.analyse((scope) => analyseEngine(context, scope, statement.engine, 'TimeSeries'));
  const settings = seriesSettings(engine);
  const existing = await context.analyse((scope) => {
    const entries = new Map<string, TableEntry>();
    for (const { target, table } of statement.targets ?? []) {
      if (!table) continue;
      const found = qualifiedName(scope, table);
      environment.require('SELECT', found);
      entries.set(target, environment.entry(found));
    }
    return entries;
  });
  const types = typesOf(statement, existing);

  const [uuid, inner] = [crypto.randomUUID(), new Map<string, TableDefinition>()];
  const made = [];
  for (const target of TARGET_KINDS) {
    const entry = existing.get(target);
    if (entry) {
      made.push({ place: { database: entry.database, name: entry.name }, definition: entry.definition });
      continue;
    }
    const clause = statement.targets?.find((given) => given.target === target) ?? { target, at: statement.at };
    const parts = { columns: innerColumns(clause, settings, types), engine: innerEngine(clause, settings) };
    const definition = await analyseTable(context, { ...statement, ...parts, comment: undefined });
    inner.set(innerName(target, uuid), definition);
    made.push({ place: { name: innerName(target, uuid) }, definition });
  }
  const [samples, tags, metrics] = made;
  checkTargets(settings, { samples: samples.definition, tags: tags.definition, metrics: metrics.definition });

  const definition = {
    columns: outerFields(types.timestamp, types.value),
    constraints: [],
    engine,
    targets: { samples: samples.place, tags: tags.place, metrics: metrics.place },
    comment: statement.comment,
    timeZone: environment.context.timeZone,
  };
  await context.analyse((scope) => {
    checkDefinition(scope, definition);
    const generator = columnOf(tags.definition, 'id').default;
    if (generator && !settings.generator) checkGenerator(scope, settings, generator);
  });
  await addTable(context, name, definition, statement, undefined, inner);
}
