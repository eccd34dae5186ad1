/** WITH name AS (query), and WITH RECURSIVE. */

import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import { type Field, sameType } from '../../runtime/types/data-type.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import type { QueryPlan } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { outerColumnsOf } from './decorrelation.ts';
import { scanOf } from './from.ts';
import { analyseQuery, converted, fieldsOf, renamed } from './query.ts';
import type { Scope } from './scope.ts';

/** Runs some analysis in which the name has another meaning in the scope, or none. */
function meaning<Result>(
  scope: Scope,
  name: string,
  plan: ((reader: Scope) => QueryPlan) | undefined,
  analyse: () => Result,
): Result {
  const usual = scope.commonTables.get(name);
  const define = (to: typeof plan) => (to ? scope.commonTables.set(name, to) : scope.commonTables.delete(name));
  define(plan);
  try {
    return analyse();
  } finally {
    define(usual);
  }
}

const unites = (query: ast.Query): query is ast.SetOperation =>
  query.kind === 'setOperation' && query.operator === 'UNION' && query.quantifier === 'ALL';

/** Whether a FROM of the query, or of a subquery there, names the table. */
function readsTable(node: ast.Query | ast.TableExpression | undefined, name: string): boolean {
  switch (node?.kind) {
    case 'table':
      return node.name.table === name && !node.name.database;
    case 'setOperation':
    case 'join':
      return readsTable(node.left, name) || readsTable(node.right, name);
    case 'select':
      return readsTable(node.from, name);
    case 'derived':
      return readsTable(node.query, name);
    case 'arrayJoin':
      return readsTable(node.input, name);
    default:
      return false;
  }
}

/** How often the types may widen, as `n + 1` widens a UInt8, before they must have settled. */
const MOST_WIDENINGS = 10;

/** `first UNION ALL next`, where `next` reads the rows of the round before under the table's name. */
function recursive(scope: Scope, common: ast.CommonTable, union: ast.SetOperation): QueryPlan | undefined {
  const { name, columnNames } = common;
  const { left, right } = union;
  if (unites(left) && readsTable(left.right, name))
    return recursive(scope, common, { ...left, right: { ...union, left: left.right } });
  const first = renamed(
    meaning(scope, name, undefined, () => analyseQuery(scope, left)),
    columnNames,
  );
  let reads = false;
  const next = (previous: Table) => {
    const scan = () => {
      reads = true;
      return scanOf(scope, previous);
    };
    return meaning(scope, name, scan, () => analyseQuery(scope, right)).root;
  };

  let fields: readonly Field[] = fieldsOf(first);
  for (let round = 0; ; round++) {
    const columns = columnsOf(
      next({
        name,
        fields,
        read: () => fail('NOT_IMPLEMENTED', `A subquery that stands for a value cannot read ${name}`),
      }),
    );
    if (!reads) return undefined;
    if (columns.length !== fields.length)
      fail('UNION_ALL_RESULT_STRUCTURES_MISMATCH', `The parts of ${name} differ in their number of columns`);
    const before = fields;
    fields = before.map((field, i) => ({ ...field, type: supertype([field.type, columns[i].type]) }));
    if (round === MOST_WIDENINGS || fields.every(({ type }, i) => sameType(type, before[i].type))) break;
  }
  const table = scope.environment.recursion(
    name,
    converted(scope, first.root, fields),
    (previous) => converted(scope, next(previous), fields),
    scope.build,
  );
  return scanOf(scope, table);
}

/** A common table sees the names around its definition, and itself only if it is recursive. */
export function declareCommonTables(scope: Scope, select: ast.Select): void {
  for (const table of select.commonTables) {
    const { name, query, at } = table;
    if (scope.commonTables.has(name))
      scope.fail(at, 'MULTIPLE_EXPRESSIONS_FOR_ALIAS', `Two common tables are called ${name}`);
    const plain = (reader: Scope) => {
      const around = scope.child();
      around.reader = reader;
      return renamed(
        meaning(scope, name, undefined, () => analyseQuery(around, query)),
        table.columnNames,
      );
    };
    let stored: { readonly rows: Table; readonly names: readonly string[] } | undefined;
    scope.commonTables.set(name, (reader) => {
      if (select.recursive && unites(query)) return recursive(scope, table, query) ?? plain(reader);
      if (!table.materialised || !scope.environment.settings.enable_materialized_cte) return plain(reader);
      if (!stored) {
        const { root, names } = plain(reader);
        if (outerColumnsOf(root).length > 0)
          fail('UNSUPPORTED_METHOD', `${name} is MATERIALIZED, so it cannot use an outer query's columns`);
        stored = { rows: scope.environment.materialise(name, root, scope.build), names };
      }
      return renamed(scanOf(scope, stored.rows), stored.names);
    });
  }
}
