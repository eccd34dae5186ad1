/** UNION, INTERSECT and EXCEPT. */

import { commonType } from '../../functions/common-type.ts';
import { fail } from '../../runtime/errors.ts';
import { type Field, UINT8 } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import { argumentOf } from '../plan/expression-builder.ts';
import { distinctStep, passedOn, type QueryPlan, type Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { aggregateCall } from './aggregation.ts';
import { openScope, withSettings } from './declarations.ts';
import { within } from './overflow.ts';
import { analyseQuery, converted } from './query.ts';
import type { Scope } from './scope.ts';

const firstSelect = (query: ast.Query): ast.Select => (query.kind === 'select' ? query : firstSelect(query.left));
const lastSelect = (query: ast.Query): ast.Select => (query.kind === 'select' ? query : lastSelect(query.right));

function quantifierOf(scope: Scope, { operator, quantifier, at }: ast.SetOperation): string {
  const { union_default_mode, intersect_default_mode, except_default_mode } = scope.environment.settings;
  const chosen =
    quantifier ??
    { UNION: union_default_mode, INTERSECT: intersect_default_mode, EXCEPT: except_default_mode }[operator];
  return (
    chosen ||
    scope.fail(
      at,
      'EXPECTED_ALL_OR_DISTINCT',
      `Write ${operator} ALL or ${operator} DISTINCT, or set ${operator.toLowerCase()}_default_mode`,
    )
  );
}

/** The queries of a chain of unions. Under a DISTINCT one, every earlier union may be taken as ALL. */
function branchesOf(scope: Scope, query: ast.SetOperation): ast.Query[] {
  const absorbs = query.operator === 'UNION' && quantifierOf(scope, query) === 'DISTINCT';
  const branches = [query.right];
  let rest = query.left;
  for (; query.operator === 'UNION' && rest.kind === 'setOperation' && rest.operator === 'UNION'; rest = rest.left) {
    if (quantifierOf(scope, rest) !== 'ALL' && !absorbs) break;
    branches.push(rest.right);
  }
  return [rest, ...branches.reverse()];
}

export function unionOf(
  scope: Scope,
  inputs: readonly Step[],
  fields: readonly Field[],
  extra: (input: number) => Expr[] = () => [],
): Step {
  return {
    kind: 'union',
    inputs: inputs.map((input, i) => converted(scope, input, fields, [...columnsOf(input), ...extra(i)])),
    columns: fields.map(({ name, type }) => scope.build.column(name, type)),
  };
}

/** Counts each row on both sides, and gives it as often as the counts say. */
function byCounts(
  scope: Scope,
  inputs: readonly Step[],
  fields: readonly Field[],
  intersects: boolean,
  all: boolean,
): Step {
  const { build } = scope;
  const union = unionOf(scope, inputs, [...fields, { name: 'isRight', type: UINT8 }], (side) => [
    build.constant(UINT8, side),
  ]);
  const isRight = columnsOf(union)[fields.length];
  const keys = fields.map(({ name, type }, i) => ({ column: build.column(name, type), expr: columnsOf(union)[i] }));
  const aggregates = [build.call('not', [isRight]), isRight].map((side) => aggregateCall(scope, 'countIf', [side]));
  const [left, right] = aggregates.map(({ column }) => column);
  const counted: Step = { kind: 'aggregate', input: union, keys, aggregates };
  const times = build.call(intersects ? 'least' : 'minus', [left, right]);
  const input: Step = all
    ? { kind: 'arrayJoin', input: counted, left: false, arrays: [repetitions(scope, times)] }
    : { kind: 'filter', input: counted, condition: intersects ? times : build.call('not', [right]) };
  return { kind: 'project', input, definitions: keys.map(({ column }) => passedOn(column)) };
}

function repetitions({ build }: Scope, times: Expr) {
  const expr = build.call('range', [times]);
  return { column: build.column('repetition', times.type), expr };
}

export function analyseSetOperation(outer: Scope, query: ast.SetOperation, isOutermost: boolean): QueryPlan {
  // The first SELECT's WITH and the last one's SETTINGS hold for all of them.
  const first = firstSelect(query);
  const settled = withSettings(outer, lastSelect(query).settings);
  const scope = openScope(settled, {
    ...first,
    columns: [],
    from: undefined,
    where: undefined,
    prewhere: undefined,
    groupBy: undefined,
    having: undefined,
    orderBy: [],
    settings: [],
  });
  const all = quantifierOf(scope, query) === 'ALL';
  const plans = branchesOf(scope, query).map((branch, i) =>
    analyseQuery(i === 0 ? settled : scope, branch, isOutermost),
  );
  const [{ names }] = plans;
  const inputs = plans.map(({ root }) => root);
  const fields = scope.at(query.at, () => {
    if (plans.some((plan) => plan.names.length !== names.length)) {
      fail(
        'UNION_ALL_RESULT_STRUCTURES_MISMATCH',
        `The queries of ${query.operator} differ in their number of columns`,
      );
    }
    return names.map((name, i) => ({ name, type: commonType(inputs.map((input) => argumentOf(columnsOf(input)[i]))) }));
  });
  if (query.operator !== 'UNION')
    return { root: byCounts(scope, inputs, fields, query.operator === 'INTERSECT', all), names };
  const union = unionOf(scope, inputs, fields);
  const totals = plans.find((plan) => plan.totals)?.totals;
  return {
    root: all ? union : within(scope, 'max_rows_in_distinct', distinctStep(union, columnsOf(union)), columnsOf(union)),
    names,
    totals: totals && converted(scope, totals, fields),
  };
}
