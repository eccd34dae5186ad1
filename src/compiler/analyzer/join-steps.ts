/** The steps for each kind and strictness of join. */

import { UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import type { Column, Expr } from '../plan/expression.ts';
import { columnsIn } from '../plan/expression.ts';
import { dependsOnlyOn, joinKey } from '../plan/join-keys.ts';
import { distinctStep, type Join, type JoinKey, passedOn, type Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { pushNumbered } from './limits.ts';
import { storedWithin } from './overflow.ts';
import { PlanBuilder } from './plan-builder.ts';
import type { Scope } from './scope.ts';

/** What pairs two rows: equal keys, and other conditions. */
export interface Matching {
  readonly keys: readonly JoinKey[];
  readonly rest: readonly Expr[];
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
  const isAcross = (part: Expr) =>
    ![left, right].some((side) => columnsIn(part).every((column) => columnsOf(side).includes(column)));
  const across = rest.filter(isAcross);
  const [test] = across;
  const relations =
    across.length === 1 && test.kind === 'call' ? INEQUALITIES.get(test.function.definition.name) : undefined;
  const mirrored = test?.kind === 'call' && !dependsOnlyOn(left)(test.args[0]);
  const [a, b] = test?.kind === 'call' ? (mirrored ? test.args.toReversed() : test.args) : [];
  if (!relations || !dependsOnlyOn(left)(a) || !dependsOnlyOn(right)(b)) {
    return scope.fail(
      node.at,
      'INVALID_JOIN_ON_EXPRESSION',
      'ASOF JOIN takes equalities and one inequality, each between the two tables',
    );
  }
  // A condition on one side is a key that the other side always meets.
  const { build } = scope;
  const holds = build.constant(UINT8, 1);
  const guards = rest
    .filter((part) => part !== test)
    .map((part) => {
      const met = build.call('if', [part, holds, build.constant(UINT8, 0)]);
      return dependsOnlyOn(right)(part) ? { left: holds, right: met } : { left: met, right: holds };
    });
  return { keys: [...keys, ...guards], asof: { ...joinKey(a, b, scope.build), relation: relations[mirrored ? 1 : 0] } };
}

function numbered(scope: Scope, step: Step): [Step, Column] {
  const plan = new PlanBuilder(scope, step);
  const column = pushNumbered(scope, plan);
  return [plan.top, column];
}

/** PASTE JOIN pairs rows by their number. */
export function pasted(scope: Scope, first: Step, second: Step): Step {
  const [[left, a], [right, b]] = [numbered(scope, first), numbered(scope, second)];
  return {
    kind: 'join',
    left,
    right,
    keys: [{ left: a, right: b }],
    pairs: 'all',
    keepsLeft: false,
    keepsRight: 'none',
  };
}

function reversed(scope: Scope, step: Step): Step {
  const [input, expr] = numbered(scope, step);
  return { kind: 'sort', input, keys: [{ expr, descending: true, nullsFirst: false }] };
}

/** Each left row's first match, and then the right rows that match none. */
function firstOrUnmatched(scope: Scope, join: Join): Step {
  const { build } = scope;
  const [[left, leftRow], [right, rightRow]] = [numbered(scope, join.left), numbered(scope, join.right)];
  const hasLeft = build.column('has left row', UINT8);
  const definitions = [...columnsOf(left).map(passedOn), { column: hasLeft, expr: build.constant(UINT8, 1) }];
  const pairs: Step = { ...join, left: { kind: 'project', input: left, definitions }, right };
  return distinctStep(pairs, [hasLeft, build.call('if', [hasLeft, leftRow, rightRow])]);
}

/** Under `any_join_distinct_right_table_keys`, ANY INNER is SEMI LEFT. */
export function kindOf(
  { environment: { settings } }: Scope,
  node: ast.Join,
): { type: ast.Join['type']; strictness: string } {
  const { type, strictness = type === 'CROSS' || type === 'PASTE' ? 'ALL' : settings.join_default_strictness } = node;
  const isSemi = settings.any_join_distinct_right_table_keys && strictness === 'ANY' && type === 'INNER';
  return isSemi ? { type: 'LEFT', strictness: 'SEMI' } : { type, strictness };
}

export function joinStep(scope: Scope, node: ast.Join, matching: Matching, left: Step, given: Step): Step {
  const { settings } = scope.environment;
  const { type, strictness } = kindOf(scope, node);
  const stored = storedWithin(
    scope,
    given,
    matching.keys.map((key) => key.right),
  );
  const takesLast =
    settings.join_any_take_last_row && (strictness === 'ANY' || strictness === 'SEMI') && type !== 'RIGHT';
  const right = takesLast ? reversed(scope, stored) : stored;
  const condition = matching.rest.length > 0 ? scope.build.conjunction(matching.rest) : undefined;
  const base = { kind: 'join', left, right, keys: matching.keys, condition, keepsRight: 'none' } as const;
  const keepsRight = type === 'RIGHT' || type === 'FULL';
  const all: Join = {
    ...base,
    pairs: 'all',
    keepsLeft: type === 'LEFT' || type === 'FULL',
    keepsRight: keepsRight ? 'unmatched' : 'none',
  };
  if (strictness === 'ALL') return all;
  if (strictness === 'ANY' && keepsRight && settings.any_join_distinct_right_table_keys)
    return firstOrUnmatched(scope, all);
  if (type === 'FULL' || (type === 'RIGHT' && strictness === 'ASOF'))
    return scope.fail(node.at, 'NOT_IMPLEMENTED', `${strictness} ${type} JOIN is not supported`);
  if (strictness === 'ASOF') {
    const { keys, asof } = nearest(scope, node, matching, left, right);
    if (asof && !/^(Int|Float|Decimal|Date|Time)/.test(withoutNull(asof.right.type).kind))
      scope.fail(node.at, 'BAD_TYPE_OF_FIELD', `ASOF JOIN cannot find the nearest ${asof.right.type.name}`);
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
  if (strictness !== 'ANY' || type !== 'INNER') return join;
  // ANY INNER JOIN gives one row for each key or, where keys alone do not pair the rows, for each right row.
  if (!condition)
    return distinctStep(
      join,
      join.keys.map((key) => key.left),
    );
  const [counted, row] = numbered(scope, right);
  return distinctStep({ ...join, right: counted }, [row]);
}
