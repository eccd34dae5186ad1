/**
 * How each engine of the MergeTree family folds the rows that share a sorting key: a query of the stored
 * columns from `source`, in the key's order. A merge writes its rows, and FINAL reads them.
 */
import { type ColumnSchema, isStored, namesUsedIn } from '../../compiler/analyzer/schema.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import { type DataType, isNumber, isTemporal, withoutNull } from '../../runtime/types/data-type.ts';
import { type EngineDefinition, orderingOf, type TableDefinition } from '../catalog/definition.ts';
import { argumentText } from '../tables/engine.ts';

export type Fold = (definition: TableDefinition, purpose: 'merge' | 'final') => string;

/** The order in which rows were inserted, for those with one key. */
const AGE = '_part_index, _part_offset';
export const NEWEST_FIRST = '_part_index DESC, _part_offset DESC';

export const storedNames = ({ columns }: TableDefinition): string =>
  columns
    .filter(isStored)
    .map(({ name }) => quoteName(name))
    .join(', ');

/** A query of the stored columns, as a table that has their names. */
export const namedRows = (definition: TableDefinition, sql: string): string =>
  `(${sql}) AS rows(${storedNames(definition)})`;

/** With no sorting key, all rows have the same one. */
const listed = (key: readonly string[] = []): string => key.join(', ') || 'materialize(0)';

/** A value in which -0 is 0. A key holds them equal, though GROUP BY does not. */
function withOneZero(sql: string, type: DataType): string {
  const inner = withoutNull(type);
  if (inner.kind === 'Float') return `(${sql} + 0)`;
  if (inner.kind !== 'Tuple' || !inner.name.includes('Float')) return sql;
  return `tuple(${inner.elements.map((element, i) => withOneZero(`tupleElement(${sql}, ${i + 1})`, element)).join(', ')})`;
}

/** What the rows that are folded together have in common. */
function identityOf({ columns, engine }: TableDefinition, key = engine.orderBy ?? []): string[] {
  return key.map((sql) => {
    const column = columns.find(({ name }) => quoteName(name) === sql);
    return column ? withOneZero(sql, column.type) : sql;
  });
}

const ordered = ({ engine }: TableDefinition): string => listed(orderingOf(engine));

function columnCalled(
  { columns, engine }: TableDefinition,
  name: string,
  role: string,
  fits: (column: ColumnSchema) => boolean,
): string {
  const column = columns.filter(isStored).find((candidate) => candidate.name === name);
  if (!column)
    return fail('NO_SUCH_COLUMN_IN_TABLE', `The table has no column ${name}, which ${engine.name} names as ${role}`);
  return fits(column)
    ? quoteName(name)
    : fail('BAD_TYPE_OF_FIELD', `Column ${name} is ${column.type.name}, and cannot be ${role}`);
}

function argument(
  definition: TableDefinition,
  index: number,
  role: string,
  fits: (column: ColumnSchema) => boolean,
): string | undefined {
  const sql = definition.engine.args[index];
  return sql === undefined ? undefined : columnCalled(definition, argumentText(sql), role, fits);
}

const versionAt = (definition: TableDefinition, index: number) =>
  argument(definition, index, 'the version', ({ type }) => type.kind === 'Int' || isTemporal(type));
const signOf = (definition: TableDefinition) => argument(definition, 0, 'the sign', ({ type }) => type.name === 'Int8');

export const replacing: Fold = (definition, purpose) => {
  const version = versionAt(definition, 0);
  const deleted = argument(
    definition,
    1,
    'the mark of deletion',
    ({ type }) => type.kind === 'Int' && type.bits === 8 && !type.signed,
  );
  const key = listed(identityOf(definition));
  const newest = `SELECT ${storedNames(definition)} FROM source ORDER BY ${ordered(definition)}, ${version ? `${version} DESC, ` : ''}${NEWEST_FIRST} LIMIT 1 BY ${key}`;
  // A merge keeps the mark, since an older row may be in another part.
  return deleted && purpose === 'final' ? `SELECT * FROM (${newest}) WHERE NOT ${deleted}` : newest;
};

export const firstOf = ({ name, type }: ColumnSchema): string =>
  `${type.kind === 'Nullable' ? 'anyRespectNulls' : 'any'}(${quoteName(name)})`;

/**
 * One row a key; without a key, as in ClickHouse, each row is a group of its own. States are merged, and a column that
 * `values` does not name has its first value. A group is dropped if it has `totals` and all are zero.
 */
function grouped(
  definition: TableDefinition,
  values: ReadonlyMap<string, string>,
  totals: readonly string[] = [],
): string {
  const identity = identityOf(definition);
  const valueFor = (column: ColumnSchema): string => {
    const [name, combiner] = [quoteName(column.name), combinerOf(column.type)];
    if (identity.includes(name)) return name;
    const value = values.get(column.name) ?? (combiner ? `${combiner}(${name})` : firstOf(column));
    return `_CAST(${value}, ${quoteString(column.type.name)})`;
  };
  const stored = definition.columns.filter(isStored);
  const tests = stored
    .filter(({ name }) => totals.includes(name))
    .map((column) => `ifNull(${valueFor(column)} != 0, 0)`);
  const keeps =
    tests.length > 0 && values.size === tests.length && !stored.some(({ type }) => combinerOf(type))
      ? `HAVING ${tests.join(' OR ')}`
      : '';
  const [key, order] =
    identity.length > 0 ? [identity, orderingOf({ ...definition.engine, orderBy: identity })] : [[AGE], [AGE]];
  return `SELECT ${stored.map(valueFor).join(', ')} FROM source GROUP BY ${listed(key)} ${keeps} ORDER BY ${listed(order)}`;
}

export const aggregating: Fold = (definition) => grouped(definition, new Map());

/** The columns that the engine's argument lists, or else all that fit. None is in a key. */
function foldedColumns(
  definition: TableDefinition,
  role: string,
  fits: (column: ColumnSchema) => boolean,
): ColumnSchema[] {
  const { args, orderBy = [], partitionBy = [] } = definition.engine;
  const inKeys = new Set([...orderBy, ...partitionBy].flatMap(namesUsedIn));
  const isFree = ({ name, type }: ColumnSchema) => !inKeys.has(name) && !combinerOf(type);
  const candidates = definition.columns.filter((column) => isStored(column) && isFree(column) && fits(column));
  if (args.length === 0) return candidates;
  const list = parseExpression(args[0]);
  const names = (list.kind === 'call' ? list.args : [list]).map((node) =>
    node.kind === 'identifier' ? node.parts.join('.') : fail('BAD_ARGUMENTS', 'Expected the names of columns'),
  );
  for (const name of names)
    if (!definition.columns.some((column) => column.name.startsWith(`${name}.`)))
      columnCalled(definition, name, role, isFree);
  return candidates.filter(({ name }) => names.includes(name) || names.includes(name.split('.')[0]));
}

const elementOf = (type: DataType): DataType => (type.kind === 'Array' ? type.element : type);

/**
 * The members of a Nested column called `...Map` are added up by key. Its keys are the first member and those whose names
 * end in ID, Key or Type. Nothing if its types do not fit.
 */
function summedMap(members: readonly ColumnSchema[]): [string, string][] {
  const keys = members.filter(({ name }, i) => i === 0 || /(ID|Key|Type)$/.test(name));
  const values = members.filter((member) => !keys.includes(member));
  const fits =
    keys.every(({ type }) => !/^(Float|Decimal|Nullable|Array|Tuple|Map)$/.test(elementOf(type).kind)) &&
    values.every(({ type }) => isNumber(elementOf(type)));
  if (!fits || values.length === 0) return [];
  const all = [...keys, ...values];
  const field = (from: string, i: number) => `tupleElement(${from}, ${i + 1})`;
  const keyOf = (entry: string) => `tuple(${keys.map((_, i) => field(entry, i)).join(', ')})`;
  const [entries, one] = [
    `arraySort(groupArrayArray(arrayZip(${all.map(({ name }) => quoteName(name)).join(', ')})))`,
    quoteName('\0entry'),
  ];
  const starts = `arrayMap(${one} -> ${one} = 1, arrayEnumerateUniq(arrayMap(${one} -> ${keyOf(one)}, ${entries})))`;
  const run = quoteName('\0run');
  const sums = all.map(({ type }, i) =>
    i < keys.length
      ? field(`${run}[1]`, i)
      : `_CAST(arraySum(arrayMap(${one} -> ${field(one, i)}, ${run})), ${quoteString(elementOf(type).name)})`,
  );
  const summed = `arrayMap(${run} -> tuple(${sums.join(', ')}), arraySplit((${one}, ${run}) -> ${run}, ${entries}, ${starts}))`;
  const kept = `arrayFilter(${one} -> ${values.map((_, i) => `${field(one, keys.length + i)} != 0`).join(' OR ')}, ${summed})`;
  return all.map(({ name }, i) => [name, `arrayMap(${one} -> ${field(one, i)}, ${kept})`]);
}

export const summing: Fold = (definition) => {
  const mapOf = ({ name, type }: ColumnSchema) => (type.kind === 'Array' ? /^([^.]*Map)\./.exec(name)?.[1] : undefined);
  const numbers = foldedColumns(definition, 'a column to sum', ({ type }) => isNumber(withoutNull(type)));
  const whole = { ...definition, engine: { ...definition.engine, args: [] } };
  const members = foldedColumns(whole, '', (column) => mapOf(column) !== undefined);
  const maps = [...new Set(members.map(mapOf))].flatMap((map) =>
    summedMap(members.filter((member) => mapOf(member) === map)),
  );
  return grouped(
    definition,
    new Map([...numbers.map(({ name }) => [name, `sum(${quoteName(name)})`] as const), ...maps]),
    numbers.map(({ name }) => name),
  );
};

/** Each column has its last value that is not NULL. */
export const coalescing: Fold = (definition) => {
  const columns = foldedColumns(definition, 'a column to coalesce', () => true);
  return grouped(definition, new Map(columns.map(({ name }) => [name, `argMax(${quoteName(name)}, (${AGE}))`])));
};

const signed = (sign: string | undefined): string =>
  `WHERE NOT throwIf(${sign} NOT IN (1, -1), 'A sign must be 1 or -1', 117)`;

/** Of a key's rows, at most the first that cancels and the last that states are kept. */
export const collapsing: Fold = (definition, purpose) => {
  const [sign, key] = [signOf(definition), listed(identityOf(definition))];
  const balance = `sum(${sign}) OVER (PARTITION BY ${key})`;
  const endsStated = `argMax(${sign}, (${AGE})) OVER (PARTITION BY ${key}) = 1`;
  const isFirst = (order: string) => `row_number() OVER (PARTITION BY ${key}, ${sign} ORDER BY ${order}) = 1`;
  const cancels = purpose === 'final' ? '0' : `${balance} <= 0 AND ${isFirst(AGE)}`;
  const kept = `(${balance} != 0 OR ${endsStated}) AND if(${sign} = 1, ${balance} >= 0 AND ${isFirst(NEWEST_FIRST)}, ${cancels})`;
  return `SELECT ${storedNames(definition)} FROM source ${signed(sign)} QUALIFY ${kept} ORDER BY ${ordered(definition)}, ${AGE}`;
};

/** The engine, with the version at the end of its sorting key. */
export function withVersion(definition: TableDefinition): EngineDefinition {
  const { engine } = definition;
  return { ...engine, orderBy: [...new Set([...(engine.orderBy ?? []), versionAt(definition, 1) ?? ''])] };
}

/** A row cancels the latest earlier one of the other sign. So it is kept if the running total never again falls short of it. */
export const versionedCollapsing: Fold = (definition) => {
  const [sign, key, names] = [
    signOf(definition),
    listed(identityOf(definition, withVersion(definition).orderBy)),
    storedNames(definition),
  ];
  const total = quoteName('\0total');
  const over = (frame: string) => `OVER (PARTITION BY ${key} ORDER BY ${AGE} ROWS BETWEEN ${frame})`;
  const running = `SELECT ${names}, ${AGE}, sum(${sign}) ${over('UNBOUNDED PRECEDING AND CURRENT ROW')} AS ${total} FROM source ${signed(sign)}`;
  const later = over('CURRENT ROW AND UNBOUNDED FOLLOWING');
  const kept = `if(${sign} = 1, ${total} > 0 AND min(${total}) ${later} >= ${total}, ${total} < 0 AND max(${total}) ${later} <= ${total})`;
  return `SELECT ${names} FROM (${running}) QUALIFY ${kept} ORDER BY ${listed(orderingOf(withVersion(definition)))}, ${AGE}`;
};

/** The aggregate, with any parameters, that folds a column of states or of a SimpleAggregateFunction. */
function combinerOf(type: ColumnSchema['type']): string | undefined {
  const [, simple, name, parameters = ''] = /^(Simple)?AggregateFunction\((\w+)(\(.*?\))?[,)]/.exec(type.name) ?? [];
  return name && `${name}${simple ? '' : 'MergeState'}${parameters}`;
}
