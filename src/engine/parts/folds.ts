/**
 * How each engine of the MergeTree family folds the rows that share a sorting key: a query of the stored
 * columns from `source`, in the key's order. A merge writes its rows, and FINAL reads them.
 */
import { type ColumnSchema, isStored, namesUsedIn } from '../../compiler/analyzer/schema.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import { isNumber, isTemporal, withoutNull } from '../../runtime/types/data-type.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import { argumentText } from '../tables/engine.ts';

export type Fold = (definition: TableDefinition, purpose: 'merge' | 'final') => string;

/** The order in which rows were inserted, for those with one key. */
const AGE = '_part_index, _part_offset';
const NEWEST_FIRST = '_part_index DESC, _part_offset DESC';

const storedNames = ({ columns }: TableDefinition): string =>
  columns
    .filter(isStored)
    .map(({ name }) => quoteName(name))
    .join(', ');

/** With no sorting key, all rows have the same one. */
const listed = (key: readonly string[] = []): string => key.join(', ') || 'materialize(0)';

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
  const key = listed(definition.engine.orderBy);
  const newest = `SELECT ${storedNames(definition)} FROM source ORDER BY ${key}, ${version ? `${version} DESC, ` : ''}${NEWEST_FIRST} LIMIT 1 BY ${key}`;
  // A merge keeps the mark, since an older row may be in another part.
  return deleted && purpose === 'final' ? `SELECT * FROM (${newest}) WHERE NOT ${deleted}` : newest;
};

/** One row a key. `summed` columns are added up, states are merged, and any other column has its first value. */
function grouped(definition: TableDefinition, summed: readonly string[]): string {
  const { orderBy = [] } = definition.engine;
  const valueFor = ({ name, type }: ColumnSchema): string => {
    const column = quoteName(name);
    if (orderBy.includes(column)) return column;
    const call = summed.includes(column)
      ? 'sum'
      : (combinerOf(type) ?? (type.kind === 'Nullable' ? 'anyRespectNulls' : 'any'));
    return `_CAST(${call}(${column}), ${quoteString(type.name)})`;
  };
  const stored = definition.columns.filter(isStored);
  const totals = stored
    .filter(({ name }) => summed.includes(quoteName(name)))
    .map((column) => `ifNull(${valueFor(column)} != 0, 0)`);
  const keeps =
    totals.length > 0 && !stored.some(({ type }) => combinerOf(type)) ? `HAVING ${totals.join(' OR ')}` : '';
  return `SELECT ${stored.map(valueFor).join(', ')} FROM source GROUP BY ${listed(orderBy)} ${keeps} ORDER BY ${listed(orderBy)}`;
}

export const aggregating: Fold = (definition) => grouped(definition, []);

export const summing: Fold = (definition) => {
  const { args, orderBy = [], partitionBy = [] } = definition.engine;
  const inKeys = new Set([...orderBy, ...partitionBy].flatMap(namesUsedIn));
  const adds = ({ name, type }: ColumnSchema) => isNumber(withoutNull(type)) && !combinerOf(type) && !inKeys.has(name);
  const nested = definition.columns.find(({ name }) => /Map\.[^.]+$/.test(name));
  if (nested)
    fail(
      'NOT_IMPLEMENTED',
      `SummingMergeTree cannot sum the Nested column of ${nested.name}: use SimpleAggregateFunction(sumMap, Map(...))`,
    );
  if (args.length === 0)
    return grouped(
      definition,
      definition.columns
        .filter(isStored)
        .filter(adds)
        .map(({ name }) => quoteName(name)),
    );
  const list = parseExpression(args[0]);
  const names = (list.kind === 'call' ? list.args : [list]).map((node) =>
    node.kind === 'identifier' ? node.parts.join('.') : fail('BAD_ARGUMENTS', 'Expected columns to sum'),
  );
  return grouped(
    definition,
    names.map((name) => columnCalled(definition, name, 'a column to sum', adds)),
  );
};

const signed = (sign: string | undefined): string =>
  `WHERE NOT throwIf(${sign} NOT IN (1, -1), 'A sign must be 1 or -1', 117)`;

/** Of a key's rows, at most the first that cancels and the last that states are kept. */
export const collapsing: Fold = (definition, purpose) => {
  const [sign, key] = [signOf(definition), listed(definition.engine.orderBy)];
  const balance = `sum(${sign}) OVER (PARTITION BY ${key})`;
  const endsStated = `argMax(${sign}, (${AGE})) OVER (PARTITION BY ${key}) = 1`;
  const isFirst = (order: string) => `row_number() OVER (PARTITION BY ${key}, ${sign} ORDER BY ${order}) = 1`;
  const cancels = purpose === 'final' ? '0' : `${balance} <= 0 AND ${isFirst(AGE)}`;
  const kept = `(${balance} != 0 OR ${endsStated}) AND if(${sign} = 1, ${balance} >= 0 AND ${isFirst(NEWEST_FIRST)}, ${cancels})`;
  return `SELECT ${storedNames(definition)} FROM source ${signed(sign)} QUALIFY ${kept} ORDER BY ${key}, ${AGE}`;
};

export function withVersion(definition: TableDefinition): readonly string[] {
  return [...new Set([...(definition.engine.orderBy ?? []), versionAt(definition, 1) ?? ''])];
}

/** A row cancels the latest earlier one of the other sign. So it is kept if the running total never again falls short of it. */
export const versionedCollapsing: Fold = (definition) => {
  const [sign, key, names] = [signOf(definition), listed(withVersion(definition)), storedNames(definition)];
  const total = quoteName('\0total');
  const over = (frame: string) => `OVER (PARTITION BY ${key} ORDER BY ${AGE} ROWS BETWEEN ${frame})`;
  const running = `SELECT ${names}, ${AGE}, sum(${sign}) ${over('UNBOUNDED PRECEDING AND CURRENT ROW')} AS ${total} FROM source ${signed(sign)}`;
  const later = over('CURRENT ROW AND UNBOUNDED FOLLOWING');
  const kept = `if(${sign} = 1, ${total} > 0 AND min(${total}) ${later} >= ${total}, ${total} < 0 AND max(${total}) ${later} <= ${total})`;
  return `SELECT ${names} FROM (${running}) QUALIFY ${kept} ORDER BY ${key}, ${AGE}`;
};

/** The aggregate, with any parameters, that folds a column of states or of a SimpleAggregateFunction. */
function combinerOf(type: ColumnSchema['type']): string | undefined {
  const [, simple, name, parameters = ''] = /^(Simple)?AggregateFunction\((\w+)(\(.*?\))?[,)]/.exec(type.name) ?? [];
  return name && `${name}${simple ? '' : 'MergeState'}${parameters}`;
}
