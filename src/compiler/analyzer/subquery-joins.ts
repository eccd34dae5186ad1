/** The join that gives each row the result of a subquery. */

import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { STRING, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import { findSupertype } from '../../runtime/types/supertype.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { type Column, columnsIn, conjunctsOf, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { joinKey, splitJoinCondition } from '../plan/join-keys.ts';
import { type JoinKey, passedOn, type Step } from '../plan/step.ts';
import { columnsOf, mapExpressions, transformUp } from '../plan/structure.ts';
import { decorrelate, outerColumnsOf } from './decorrelation.ts';

export interface DeferredSubquery {
  readonly kind: 'subquery';
  readonly plan: Step;
  /** The columns of the query around it that it uses. They come first in its inputs; the rest are looked for among its rows. */
  readonly outer: readonly Column[];
  /** What it gives of its first row. Without this, it gives whether there is one. */
  readonly value?: Expr;
  readonly nullSafe?: boolean;
}

/** The subquery's top steps as expressions and conditions on the step below, where a join can take them over. */
interface Peeled {
  readonly step: Step;
  readonly results: readonly Expr[];
  readonly conditions: readonly Expr[];
}

function peel(peeled: Peeled, onlyExistence: boolean, build: ExpressionBuilder): Peeled {
  const { step, results, conditions } = peeled;
  if (outerColumnsOf(step).length === 0) return peeled;
  if (step.kind === 'project') {
    const substitute = build.substituter(new Map(step.definitions.map(({ column, expr }) => [column, expr])));
    return peel(
      { step: step.input, results: results.map(substitute), conditions: conditions.map(substitute) },
      onlyExistence,
      build,
    );
  }
  if (step.kind === 'filter')
    return peel(
      { step: step.input, results, conditions: [...conjunctsOf(step.condition), ...conditions] },
      onlyExistence,
      build,
    );
  const keepsSome =
    step.kind === 'sort' ||
    ((step.kind === 'limit' || step.kind === 'limitBy') && step.offset === 0 && step.limit !== 0);
  return onlyExistence && keepsSome && conditions.length === 0
    ? peel({ ...peeled, step: step.input }, onlyExistence, build)
    : peeled;
}

/** Members are converted to the type of what is looked for, and those that it cannot hold match nothing. */
function membershipKey(left: Expr, right: Expr, nullSafe: boolean | undefined, build: ExpressionBuilder): JoinKey {
  const common = findSupertype([left.type, right.type].map(withoutNull));
  if (common) return { ...joinKey(left, right, build), nullSafe };
  if (/^(Array|Map|Tuple)$/.test(left.type.kind))
    fail('TYPE_MISMATCH', `Cannot look for ${left.type.name} among values of ${right.type.name}`);
  const type = build.constant(STRING, encodeUtf8(withoutNull(left.type).name));
  return { left, right: build.call('accurateCastOrNull', [right, type]) };
}

/** The outer rows with the subquery's column added. `inputs` are its inputs, as expressions on those rows. */
export function joinSubquery(
  left: Step,
  column: Column,
  subquery: DeferredSubquery,
  inputs: readonly Expr[],
  build: ExpressionBuilder,
): Step {
  const members = inputs.slice(subquery.outer.length);
  const rebind = build.substituter(new Map(subquery.outer.map((outer, i) => [outer, inputs[i]])));
  const plan = transformUp(subquery.plan, (step) => mapExpressions(step, rebind));
  const wanted = subquery.value ? [subquery.value] : columnsOf(plan).slice(0, members.length);
  const peeled = peel({ step: plan, results: wanted, conditions: [] }, wanted.length === 0, build);
  const { step: right, keys: domainKeys } = decorrelate(peeled.step, left, build);

  const { keys, rest } = splitJoinCondition(peeled.conditions, left, right, build);
  const own = new Set(columnsOf(right));
  const isOwn = (expr: Expr) => columnsIn(expr).every((used) => own.has(used));
  const tests = members.map((member, i) => membershipKey(member, peeled.results[i], subquery.nullSafe, build));
  const conditions = [
    ...rest,
    ...tests.filter((key) => !isOwn(key.right)).map((key) => build.call('equals', [key.left, key.right])),
  ];
  const join = {
    kind: 'join',
    left,
    right,
    keys: [...domainKeys, ...keys, ...tests.filter((key) => isOwn(key.right))],
    condition: conditions.length > 0 ? build.conjunction(conditions) : undefined,
    pairs: 'first',
    keepsLeft: true,
    keepsRight: 'none',
  } as const;
  const kept = columnsOf(left).map(passedOn);
  if (!subquery.value)
    return {
      kind: 'project',
      input: { ...join, mark: column, testsOnly: true },
      definitions: [...kept, passedOn(column)],
    };
  const mark = build.column('found', UINT8);
  const missing = build.constant(column.type, defaultValue(column.type));
  const expr = build.cast(build.call('if', [mark, peeled.results[0], missing]), column.type);
  return { kind: 'project', input: { ...join, mark }, definitions: [...kept, { column, expr }] };
}
