/** JOIN in FROM: its step, and what each name means after it. */
import { canBeNullable, type DataType, nullable } from '../../runtime/types/data-type.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { type Column, conjunctsOf, type Expr } from '../plan/expression.ts';
import { dependsOnlyOn, joinKey, splitJoinCondition } from '../plan/join-keys.ts';
import { type Definition, distinctStep, type Join, type JoinKey, passedOn, type Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { columnName } from './column-names.ts';
import { analyseCondition, analyseUnaliased } from './expressions.ts';
import type { Relation } from './from.ts';
import { findSource } from './identifiers.ts';
import { combineSources } from './join-names.ts';
import { PlanBuilder } from './plan-builder.ts';
import type { Scope, Source } from './scope.ts';

/** A column of USING, and its two sides. */
export interface Shared {
  readonly name: string;
  readonly left: Expr;
  readonly right: Expr;
  readonly type: DataType;
}

interface Matching {
  readonly keys: readonly JoinKey[];
  readonly rest: readonly Expr[];
  readonly shared: readonly Shared[];
}

function matchUsing(scope: Scope, items: readonly ast.Expression[], left: Relation, right: Relation): Matching {
  const shared = items.map((item) => {
    const name = item.alias ?? (item.kind === 'identifier' ? item.parts.join('.') : columnName(scope, item));
    const find = ({ sources }: Relation, side: string) => {
      scope.sources = sources;
      const written = side === 'left' && (item.alias !== undefined || item.kind !== 'identifier');
      const value = written ? analyseUnaliased(scope, item) : findSource(scope, [name])?.value;
      return value ?? scope.fail(item.at, 'UNKNOWN_IDENTIFIER', `The ${side} table has no column ${name}`);
    };
    const [a, b] = [find(left, 'left'), find(right, 'right')];
    return { name, left: a, right: b, type: scope.at(item.at, () => supertype([a.type, b.type])) };
  });
  return { keys: shared.map((column) => joinKey(column.left, column.right, scope.build)), rest: [], shared };
}

function matchOn(scope: Scope, on: ast.Expression, left: Relation, right: Relation): Matching {
  scope.sources = combineSources(left, right, []);
  scope.inJoinCondition = true;
  const condition = analyseCondition(scope, on, 'ON');
  scope.inJoinCondition = false;
  if (scope.deferredIn([condition]).length > 0) {
    scope.fail(
      on.at,
      'INVALID_JOIN_ON_EXPRESSION',
      'ON cannot hold an aggregate, a window, arrayJoin or a correlated subquery',
    );
  }
  return { ...splitJoinCondition(conjunctsOf(condition), left.step, right.step, scope.build, true), shared: [] };
}

type Relationship = NonNullable<Join['asof']>['relation'];
const INEQUALITIES = new Map<string, readonly [Relationship, mirrored: Relationship]>([
  ['less', ['<', '>']],
  ['lessOrEquals', ['<=', '>=']],
  ['greater', ['>', '<']],
  ['greaterOrEquals', ['>=', '<=']],
]);

/** The nearest match is by the one inequality of ON, or by the last column of USING. */
function nearest(
  scope: Scope,
  node: ast.Join,
  { keys, rest }: Matching,
  left: Step,
  right: Step,
): Pick<Join, 'keys' | 'asof'> {
  if (node.using) return { keys: keys.slice(0, -1), asof: { ...keys[keys.length - 1], relation: '>=' } };
  const [test] = rest;
  const relations =
    rest.length === 1 && test.kind === 'call' ? INEQUALITIES.get(test.function.definition.name) : undefined;
  const mirrored = test?.kind === 'call' && !dependsOnlyOn(left)(test.args[0]);
  const [a, b] = test?.kind === 'call' ? (mirrored ? test.args.toReversed() : test.args) : [];
  if (!relations || !dependsOnlyOn(left)(a) || !dependsOnlyOn(right)(b)) {
    return scope.fail(
      node.at,
      'INVALID_JOIN_ON_EXPRESSION',
      'ASOF JOIN takes equalities and one inequality, each between the two tables',
    );
  }
  return { keys, asof: { ...joinKey(a, b, scope.build), relation: relations[mirrored ? 1 : 0] } };
}

/** A side's step and names after the join. A side that may be missing gets fresh columns, whose defaults stand for it. */
function sideOf(
  scope: Scope,
  { step, sources, tables }: Relation,
  padded: boolean,
  shared: ReadonlyMap<Expr, DataType>,
) {
  const { build, environment } = scope;
  const added: Definition[] = [];
  const replacements = new Map<Expr, Expr>();
  for (const value of new Set([...sources.map((source) => source.value), ...shared.keys()])) {
    const converted = build.cast(value, shared.get(value) ?? value.type);
    const nulls = padded && environment.settings.join_use_nulls && canBeNullable(converted.type);
    const expr = nulls ? build.cast(converted, nullable(converted.type)) : converted;
    const column = padded ? build.column(value.kind === 'column' ? value.name : 'key', expr.type) : undefined;
    if (column) added.push({ column, expr });
    replacements.set(value, column ?? expr);
  }
  const after = (value: Expr) => replacements.get(value) ?? value;
  const input: Step = padded
    ? { kind: 'project', input: step, definitions: [...columnsOf(step).map(passedOn), ...added] }
    : step;
  return {
    step: input,
    tables,
    after,
    sources: sources.map((source): Source => ({ ...source, value: after(source.value) })),
  };
}

/** PASTE JOIN pairs rows by their number. */
function numbered(scope: Scope, { step, ...names }: Relation): [Relation, Column] {
  const plan = new PlanBuilder(scope, step);
  plan.pin([scope.build.call('rowNumberInAllBlocks', [])], 'JOIN', 0);
  return [{ ...names, step: plan.top }, columnsOf(plan.top)[columnsOf(step).length]];
}

function joinStep(scope: Scope, node: ast.Join, matching: Matching, left: Step, right: Step): Step {
  const {
    type,
    strictness = type === 'CROSS' || type === 'PASTE' ? 'ALL' : scope.environment.settings.join_default_strictness,
  } = node;
  const condition = matching.rest.length > 0 ? scope.build.conjunction(matching.rest) : undefined;
  const base = { kind: 'join', left, right, keys: matching.keys, condition, keepsRight: 'none' } as const;
  if (strictness === 'ALL') {
    return {
      ...base,
      pairs: 'all',
      keepsLeft: type === 'LEFT' || type === 'FULL',
      keepsRight: type === 'RIGHT' || type === 'FULL' ? 'unmatched' : 'none',
    };
  }
  if (type === 'FULL' || (type === 'RIGHT' && strictness === 'ASOF'))
    return scope.fail(node.at, 'NOT_IMPLEMENTED', `${strictness} ${type} JOIN is not supported`);
  if (strictness === 'ASOF') {
    const { keys, asof } = nearest(scope, node, matching, left, right);
    const order = asof ? [{ expr: asof.right, descending: false, nullsFirst: false }] : [];
    return {
      ...base,
      right: { kind: 'sort', input: right, keys: order },
      keys,
      asof,
      condition: undefined,
      pairs: 'first',
      keepsLeft: type === 'LEFT',
    };
  }
  const swapped = {
    left: right,
    right: left,
    keys: matching.keys.map((key) => ({ ...key, left: key.right, right: key.left })),
  };
  const keepsLeft = strictness === 'ANTI' || (strictness === 'ANY' && type !== 'INNER');
  const join: Join = {
    ...base,
    ...(type === 'RIGHT' && swapped),
    pairs: strictness === 'ANTI' ? 'none' : 'first',
    keepsLeft,
  };
  // ANY INNER JOIN gives one row for each key.
  return strictness === 'ANY' && type === 'INNER'
    ? distinctStep(
        join,
        join.keys.map((key) => key.left),
      )
    : join;
}

export function analyseJoin(scope: Scope, node: ast.Join, leftGiven: Relation, rightGiven: Relation): Relation {
  const { build } = scope;
  let [left, right] = [leftGiven, rightGiven];
  let matching: Matching = { keys: [], rest: [], shared: [] };
  if (node.using) matching = matchUsing(scope, node.using, left, right);
  else if (node.on) matching = matchOn(scope, node.on, left, right);
  else if (node.type === 'PASTE') {
    const [[first, a], [second, b]] = [numbered(scope, left), numbered(scope, right)];
    [left, right, matching] = [first, second, { ...matching, keys: [{ left: a, right: b }] }];
  }

  const { shared } = matching;
  const keeps = (side: string) => node.strictness !== 'SEMI' && (node.type === side || node.type === 'FULL');
  const a = sideOf(scope, left, keeps('RIGHT'), new Map(shared.map((column) => [column.left, column.type])));
  const b = sideOf(scope, right, keeps('LEFT'), new Map(shared.map((column) => [column.right, column.type])));
  const merged = shared.map(({ name, ...sides }) => {
    const [first, second] = [a.after(sides.left), b.after(sides.right)];
    if (node.type !== 'FULL') return { name, value: node.type === 'RIGHT' ? second : first, sides: [first, second] };
    // A missing side has the default value, and a matched pair has two equal ones.
    const missing = build.call('isNotDistinctFrom', [first, build.constant(first.type, defaultValue(first.type))]);
    return { name, value: build.call('if', [missing, second, first]), sides: [first, second] };
  });
  const step = joinStep(scope, node, matching, a.step, b.step);
  return { step, sources: combineSources(a, b, merged), tables: left.tables + right.tables };
}
