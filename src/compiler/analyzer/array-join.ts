import type { Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { columnName } from './column-names.ts';
import { analyseUnaliased } from './expressions.ts';
import type { Relation } from './from.ts';
import { findIdentifier } from './identifiers.ts';
import { PlanBuilder } from './plan-builder.ts';
import type { Scope } from './scope.ts';

interface Joined {
  /** The name by which the query reaches the element. */
  readonly name: string;
  readonly array: Expr;
  readonly at: number;
}

/** The arrays that an item names: one, or all the columns `n.a`, `n.b` of a Nested `n`. */
function arraysOf(scope: Scope, node: ast.Expression): Joined[] {
  const { at } = node;
  const name = columnName(scope, node);
  if (node.kind === 'identifier' && !findIdentifier(scope, node.parts)) {
    const prefix = `${node.parts.join('.')}.`;
    const nested = scope.sources.filter((source) => source.name.startsWith(prefix));
    if (nested.length > 0)
      return nested.map((source) => ({ name: `${name}.${source.name.slice(prefix.length)}`, array: source.value, at }));
  }
  return [{ name, array: analyseUnaliased(scope, node), at }];
}

/** An array that is joined under its own name is replaced by its element; under an alias, both can be used. */
export function analyseArrayJoin(scope: Scope, input: Relation, node: ast.ArrayJoin): Relation {
  scope.sources = input.sources;
  const joined = node.arrays.flatMap((item) => arraysOf(scope, item));
  const plan = new PlanBuilder(scope, input.step);
  const exprs = plan.lower(
    joined.map(({ array }) => array),
    'ARRAY JOIN',
    node.at,
  );
  const arrays = joined.map(({ name, array: { type }, at }, i) => {
    if (type.kind === 'Array' || type.kind === 'Map')
      return { column: scope.build.column(name, type.element), expr: exprs[i] };
    return scope.fail(at, 'TYPE_MISMATCH', `ARRAY JOIN takes an array or a map, not ${type.name}`);
  });

  let { sources } = input;
  for (const { column } of arrays) {
    const { name } = column;
    const replaced = sources.find((source) => source.name === name);
    if (replaced) sources = sources.map((source) => (source === replaced ? { ...source, value: column } : source));
    else sources = [...sources, { name, qualifiers: [], value: column, hidden: true }];
  }
  for (const [i, item] of node.arrays.entries()) {
    if (item.kind === 'identifier' && item.alias === undefined && joined.length === node.arrays.length) {
      scope.aliases.fix(item.parts.join('.'), arrays[i].column);
    }
  }
  return { step: { kind: 'arrayJoin', input: plan.top, arrays, left: node.left }, sources };
}
