/** Indexes and projections. They are checked and kept, and nothing is built for them. */
import { scanOf } from '../../compiler/analyzer/from.ts';
import { analyseQuery } from '../../compiler/analyzer/query.ts';
import { isStored, namesUsedIn } from '../../compiler/analyzer/schema.ts';
import { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { parseExpression, parseStatement } from '../../compiler/syntax/parse.ts';
import { fail } from '../../runtime/errors.ts';
import { type DataType, isText, UINT64, withoutNull } from '../../runtime/types/data-type.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import { type TableDefinition, tableSetting } from '../catalog/definition.ts';
import { analyseOnRow, keyOf } from './keys.ts';

interface IndexType {
  readonly arity?: readonly [min: number, max: number];
  /** Of a column's type, or of its elements. */
  takes?(type: DataType): boolean;
  /** Of its arguments, each NaN if it is no number. */
  allows?(numbers: readonly number[]): boolean;
}

const isCount = (number: number): boolean => Number.isSafeInteger(number) && number >= 0;
const OF_TOKENS: IndexType = {
  takes: (type) => isText(type) || type.kind === 'IPv6',
  allows: (numbers) => numbers.every(isCount) && !numbers.slice(0, -1).includes(0),
};

const INDEX_TYPES = new Map<string, IndexType>([
  ['minmax', {}],
  ['vector_similarity', { arity: [3, 6], takes: ({ kind }) => kind === 'Float' }],
  ['set', { arity: [1, 1], allows: ([rows]) => isCount(rows) }],
  [
    'bloom_filter',
    {
      arity: [0, 1],
      takes: ({ kind }) => !/^(Decimal|Tuple|AggregateFunction)$/.test(kind),
      allows: ([rate = 0]) => rate >= 0 && rate <= 1,
    },
  ],
  ['tokenbf_v1', { ...OF_TOKENS, arity: [3, 3] }],
  ['ngrambf_v1', { ...OF_TOKENS, arity: [4, 4] }],
  ['sparse_grams', { ...OF_TOKENS, arity: [5, 6] }],
  ['text', { arity: [1, Infinity], takes: isText }],
]);

export const indexTypeOf = ({ type }: Pick<ast.Index, 'type'>): string => type.replace(/\(.*/s, '').toLowerCase();

export const granularityOf = (index: ast.Index): number =>
  index.granularity ?? (indexTypeOf(index) === 'text' ? 100_000_000 : 1);

function innermost(type: DataType): DataType {
  return type.kind === 'Array' ? innermost(type.element) : type.kind === 'Map' ? type.key : withoutNull(type);
}

function checkIndex(scope: Scope, definition: TableDefinition, index: ast.Index, isNew: boolean): void {
  const keys = keyOf(parseExpression(index.expression)).map((sql) => analyseOnRow(scope, definition, sql, 'index'));
  const [name, written] = [indexTypeOf(index), parseExpression(index.type)];
  const {
    arity = [0, Infinity],
    takes,
    allows,
  } = INDEX_TYPES.get(name) ?? fail('INCORRECT_QUERY', `Unknown index type ${name}`);
  const args = written.kind === 'call' ? written.args : [];
  for (const { type, traits, constant } of keys) {
    if (takes && !takes(innermost(type))) fail('BAD_ARGUMENTS', `An index of TYPE ${name} cannot hold ${type.name}`);
    if (isNew && traits.nondeterministic) fail('BAD_ARGUMENTS', `Index ${index.name} must be the same each time`);
    if (isNew && constant !== undefined) fail('INCORRECT_QUERY', `Index ${index.name} cannot hold a constant`);
  }
  const numbers = args.map((arg) => Number(formatExpression(arg)));
  if (isNew && (args.length < arity[0] || args.length > arity[1] || allows?.(numbers) === false))
    fail('BAD_ARGUMENTS', `Index ${index.name} has arguments that TYPE ${name} does not take`);
}

/** As a query without FROM. */
function projectionQuery({ name, query, index }: ast.Projection): readonly [sql: string, select: ast.Select] {
  const sql = query ?? `SELECT ${index?.expression} ORDER BY ${index?.expression}`;
  const statement = parseStatement(sql);
  return statement.kind === 'query' && statement.query.kind === 'select' && !statement.query.from
    ? [sql, statement.query]
    : fail('ILLEGAL_PROJECTION', `Projection ${name} must be one SELECT, without FROM`);
}

function checkProjection(outer: Scope, { columns }: TableDefinition, projection: ast.Projection): void {
  const [sql, select] = projectionQuery(projection);
  const fields = [
    ...columns.filter(({ kind }) => kind !== 'EPHEMERAL').map((column) => ({ ...column, hidden: !isStored(column) })),
    ...['_part_offset', '_block_number', '_block_offset'].map((name) => ({ name, type: UINT64, hidden: true })),
  ];
  const scope = new Scope(sql, outer.environment, outer.build);
  scope.commonTables.set('source', () => scanOf(scope, rowsTable('source', fields, [])));
  analyseQuery(scope, { ...select, from: { kind: 'table', name: { table: 'source', at: 0 }, at: 0 } });
  if (select.groupBy && select.orderBy.length > 0)
    fail('ILLEGAL_PROJECTION', `Projection ${projection.name} cannot have both GROUP BY and ORDER BY`);
}

/** What a table setting such as `deduplicate_merge_projection_mode` says. */
const modeOf = ({ engine }: TableDefinition, setting: string, otherwise = 'throw'): string =>
  tableSetting(engine, setting)?.replaceAll("'", '') ?? otherwise;

/** Refuses, as ClickHouse does, what would leave a projection stale there. */
export function checkProjectionMode(definition: TableDefinition, setting: string, what: string): void {
  if (definition.projections?.length && modeOf(definition, setting) === 'throw')
    fail(
      'SUPPORT_IS_DISABLED',
      `${what} needs the table setting ${setting} = 'drop' or 'rebuild', since the table has projections`,
    );
}

/** Likewise for changing a column that has an index. */
export function checkIndexMode(definition: TableDefinition, column: string, refusing: readonly string[]): void {
  const mode = modeOf(definition, 'alter_column_secondary_index_mode', 'rebuild');
  const index = definition.indexes?.find(({ expression }) => namesUsedIn(expression).includes(column));
  if (index && refusing.includes(mode))
    fail(
      'ALTER_OF_COLUMN_IS_FORBIDDEN',
      `Column ${column} has index ${index.name}, and alter_column_secondary_index_mode is '${mode}'`,
    );
}

export function checkElements(scope: Scope, definition: TableDefinition, before?: TableDefinition): void {
  const { indexes = [], projections = [] } = definition;
  for (const [i, index] of indexes.entries()) {
    if (indexes.findIndex(({ name }) => name === index.name) < i)
      fail('ILLEGAL_INDEX', `Two indexes are called ${index.name}`);
    checkIndex(scope, definition, index, !before?.indexes?.some(({ name }) => name === index.name));
  }
  for (const [i, projection] of projections.entries()) {
    if (projections.findIndex(({ name }) => name === projection.name) < i)
      fail('ILLEGAL_PROJECTION', `Two projections are called ${projection.name}`);
    checkProjection(scope, definition, projection);
  }
}
