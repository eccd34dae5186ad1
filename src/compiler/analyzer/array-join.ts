import { arrayType } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import type { Step } from '../plan/step.ts';
import type * as ast from '../syntax/ast.ts';
import { columnName } from './column-names.ts';
import { analyseUnaliased } from './expressions.ts';
import type { Relation } from './from.ts';
import { findSource } from './identifiers.ts';
import { qualifiedName } from './join-names.ts';
import { expandMatcher } from './matchers.ts';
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
  if (node.kind === 'matcher')
    return expandMatcher(scope, node).map(({ name, value }) => ({ name, array: value, node }));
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

/** The arrays, with default values added up to the length of the longest. */
function aligned({ build }: Scope, given: readonly Expr[]): Expr[] {
  const arrays = given.map((array) =>
    array.type.kind === 'Map' ? build.cast(array, arrayType(array.type.element)) : array,
  );
  const longest = build.call(
    'greatest',
    arrays.map((array) => build.call('length', [array])),
  );
  return arrays.map((array) => build.cast(build.call('arrayResize', [array, longest]), array.type));
}

/** An array that is joined under its own name is replaced by its element; under an alias, both can be used. */
export function analyseArrayJoin(scope: Scope, input: Relation, node: ast.ArrayJoin): Relation {
  scope.sources = input.sources;
  const joined = node.arrays.flatMap((item) => arraysOf(scope, item));
  if (joined.length === 0) scope.fail(node.at, 'BAD_ARGUMENTS', 'ARRAY JOIN matches no column');
  const elements = joined.map(({ name, array: { type }, node: { at } }) => {
    if (type.kind === 'Array' || type.kind === 'Map') return scope.build.column(name, type.element);
    return scope.fail(at, 'TYPE_MISMATCH', `ARRAY JOIN takes an array or a map, not ${type.name}`);
  });

  let { sources } = input;
  for (const [i, value] of elements.entries()) {
    const { name, node: item, member } = joined[i];
    const taken = sources.find((source) => source.name === name);
    const hides = !member && item.alias !== undefined && taken?.value !== joined[i].array;
    const element = { name, qualifiers: [], value, hidden: true };
    if (!taken) sources = [...sources, element];
    else if (hides)
      sources = [
        element,
        ...sources.map((other) => (other === taken ? { ...other, label: qualifiedName(other) } : other)),
      ];
    else sources = sources.map((source) => (source === taken ? { ...source, value } : source));
    if (item.kind === 'identifier' && item.alias === undefined && !member)
      scope.aliases.fix(item.parts.join('.'), value);
  }
  const written = joined.map(({ array }) => array);
  const arrays = scope.environment.settings.enable_unaligned_array_join ? aligned(scope, written) : written;
  const over = (rows: Step): Step => {
    const plan = new PlanBuilder(scope, rows);
    const definitions = plan.lower(arrays, 'ARRAY JOIN', node.at).map((expr, i) => ({ column: elements[i], expr }));
    return { kind: 'arrayJoin', input: plan.top, arrays: definitions, left: node.left };
  };
  return {
    step: over(input.step),
    totals: input.totals && over(input.totals),
    sources: [...sources, ...wholeTuples(scope, joined, elements)],
    tables: input.tables,
  };
}
