import type { Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { columnName } from './column-names.ts';
import { analyseUnaliased } from './expressions.ts';
import type { Relation } from './from.ts';
import { findSource } from './identifiers.ts';
import { namedTuple, nestedMembers } from './nested.ts';
import { PlanBuilder } from './plan-builder.ts';
import type { Scope, Source } from './scope.ts';

interface Joined {
  /** The name by which the query reaches the element. */
  readonly name: string;
  readonly array: Expr;
  readonly node: ast.Expression;
  /** Set for a member of a Nested column: the name that the whole is joined under, and its own name in that. */
  readonly member?: { readonly owner: string; readonly field: string };
}

/** The arrays that an item names: one, or all the members of a Nested column. */
function arraysOf(scope: Scope, node: ast.Expression): Joined[] {
  const isNested =
    node.kind === 'identifier' && !findSource(scope, node.parts) && !scope.aliases.definitionOf(node.parts[0]);
  const members = isNested ? nestedMembers(scope, node.parts) : [];
  if (members.length === 0) return [{ name: columnName(scope, node), array: analyseUnaliased(scope, node), node }];
  return members.map(({ field, source }) => {
    const owner = node.alias ?? source.name.slice(0, -field.length - 1);
    return { name: `${owner}.${field}`, array: source.value, node, member: { owner, field } };
  });
}

/** Each Nested column that is joined, as the tuple of its members' elements. */
function wholeTuples(scope: Scope, joined: readonly Joined[], elements: readonly Expr[]): Source[] {
  const members = joined.flatMap(({ member }, i) => (member ? [{ ...member, element: elements[i] }] : []));
  return [...new Set(members.map(({ owner }) => owner))].map((name) => {
    const own = new Map(members.filter(({ owner }) => owner === name).map(({ field, element }) => [field, element]));
    return { name, qualifiers: [], value: namedTuple(scope, [...own.keys()], [...own.values()]), hidden: true };
  });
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
  const arrays = joined.map(({ name, array: { type }, node: { at } }, i) => {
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
  sources = [
    ...sources,
    ...wholeTuples(
      scope,
      joined,
      arrays.map(({ column }) => column),
    ),
  ];
  for (const [i, { node: item, member }] of joined.entries()) {
    if (item.kind === 'identifier' && item.alias === undefined && !member)
      scope.aliases.fix(item.parts.join('.'), arrays[i].column);
  }
  return { step: { kind: 'arrayJoin', input: plan.top, arrays, left: node.left }, sources, tables: input.tables };
}
