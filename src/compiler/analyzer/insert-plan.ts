/** The plan that fills a table's columns on an insert. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { ERROR_CODES } from '../../runtime/error-codes.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { INT32, STRING, UINT8 } from '../../runtime/types/data-type.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type { Column, Expr } from '../plan/expression.ts';
import type { QueryPlan, Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { matchedNames } from './matchers.ts';
import { nestedGroups } from './nested.ts';
import { analyseStored, byName, type ColumnSchema, checkDistinctNames, isStored } from './schema.ts';
import type { Scope } from './scope.ts';

export interface TableSchema {
  readonly columns: readonly ColumnSchema[];
  /** Each check is SQL. One that is assumed is not made. */
  readonly constraints: readonly { readonly name: string; readonly check: string; readonly assumed?: true }[];
}

/** The positions of the columns that an insert lists; the ordinary ones, if it lists none. */
export function insertedColumns(
  scope: Scope,
  schema: readonly ColumnSchema[],
  listed: ast.Insert['columns'],
): number[] {
  const names = schema.map(({ name }) => name);
  const ordinary = schema.flatMap(({ kind = 'DEFAULT' }, i) => (kind === 'DEFAULT' ? [i] : []));
  if (!listed) return ordinary;
  const positions = listed.flatMap((node) => {
    if (node.kind === 'matcher')
      return matchedNames(
        scope,
        node,
        ordinary.map((i) => names[i]),
      ).map((name) => names.indexOf(name));
    const name = node.parts.join('.');
    const kind = schema[names.indexOf(name)]?.kind;
    if (
      kind === 'ALIAS' ||
      (kind === 'MATERIALIZED' && !scope.environment.settings.insert_allow_materialized_columns)
    ) {
      scope.fail(
        node.at,
        kind === 'ALIAS' ? 'NO_SUCH_COLUMN_IN_TABLE' : 'ILLEGAL_COLUMN',
        `Column ${name} is ${kind}, and cannot be inserted into`,
      );
    }
    if (names.includes(name)) return [names.indexOf(name)];
    return scope.fail(node.at, 'NO_SUCH_COLUMN_IN_TABLE', `The table has no column ${name}${suggestion(name, names)}`);
  });
  checkDistinctNames(
    positions.map((position) => names[position]),
    'DUPLICATE_COLUMN',
  );
  return positions;
}

/** What the rows of an insert give for one column. */
export interface Supplied {
  readonly value: Expr;
  /** Holds on the rows that ask for the default instead. */
  readonly omitted?: Expr;
}

/** The step that turns an insert's rows into the table's stored columns: converted, with defaults filled in, and checked. */
export function planInsert(
  scope: Scope,
  { columns: schema, constraints }: TableSchema,
  input: Step,
  supplied: ReadonlyMap<number, Supplied>,
): Step {
  const { build } = scope;
  const names = schema.map(({ name }) => name);
  const groups = nestedGroups(schema);
  const values = byName(names, (index, valueFor) => {
    const { type, default: sql } = schema[index];
    const fallback = () => {
      if (sql !== undefined) return build.cast(analyseStored(scope, sql, names, valueFor), type);
      const blank = build.constant(type, defaultValue(type));
      // An omitted member of a Nested column is as long as one that is given.
      const sibling = supplied.has(index)
        ? undefined
        : groups.find((group) => group.includes(index))?.find((other) => supplied.has(other));
      if (sibling === undefined) return blank;
      return build.cast(build.call('arrayResize', [blank, build.call('length', [valueFor(names[sibling])])]), type);
    };
    const given = supplied.get(index);
    if (!given) return fallback();
    const { value } = given;
    const fillsNulls =
      value.type.kind === 'Nullable' && type.kind !== 'Nullable' && scope.environment.settings.insert_null_as_default;
    const omitted = fillsNulls ? build.call('isNull', [value]) : given.omitted;
    const converted = build.cast(fillsNulls ? build.call('assumeNotNull', [value]) : value, type);
    return omitted ? build.cast(build.call('if', [omitted, fallback(), converted]), type) : converted;
  });
  const definitions = values.map((expr, i) => ({ column: build.column(names[i], schema[i].type), expr }));
  const stored = definitions.filter((_, i) => isStored(schema[i]));
  const rows: Step = { kind: 'project', input, definitions: stored };
  const sizes = nestedGroups(schema.filter(isStored)).map((group) =>
    build.call('validateNestedArraySizes', [build.constant(UINT8, 1), ...group.map((i) => stored[i].column)]),
  );
  const storedColumns = stored.map(({ column }) => column);
  const checks = [
    ...sizes,
    ...constraints.flatMap((constraint) => (constraint.assumed ? [] : [enforced(scope, constraint, storedColumns)])),
  ];
  return checks.length === 0 ? rows : { kind: 'filter', input: rows, condition: build.conjunction(checks) };
}

/** A condition that holds, or fails the insert. */
function enforced(scope: Scope, { name, check }: TableSchema['constraints'][number], columns: readonly Column[]): Expr {
  const { build } = scope;
  const names = columns.map((column) => column.name);
  const holds = analyseStored(scope, check, names, (used) => columns[names.indexOf(used)]);
  const violated = build.call('not', [build.call('ifNull', [holds, build.constant(UINT8, 0)])]);
  const message = build.constant(STRING, encodeUtf8(`A row violates constraint ${name}: ${check}`));
  return build.call('not', [
    build.call('throwIf', [violated, message, build.constant(INT32, ERROR_CODES.VIOLATED_CONSTRAINT)]),
  ]);
}

/** The same for a query's rows, matching columns by name. */
export function planByName(scope: Scope, table: TableSchema, { root, names }: QueryPlan): Step {
  const supplied = table.columns.flatMap(({ name, kind }, index): [number, Supplied][] => {
    return kind !== 'ALIAS' && names.includes(name) ? [[index, { value: columnsOf(root)[names.indexOf(name)] }]] : [];
  });
  return planInsert(scope, table, root, new Map(supplied));
}
