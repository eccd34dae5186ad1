/**
 * GROUP BY in all its forms. For several grouping sets, each row is repeated once for each, with the
 * keys that a set leaves out at their defaults and the set's number as one more key.
 */

import { findAggregate } from '../../functions/catalogue.ts';
import { resolveAggregate } from '../../functions/resolve-aggregate.ts';
import { fail } from '../../runtime/errors.ts';
import { arrayType, canBeNullable, nullable, sameType, UINT8, UINT16, UINT64 } from '../../runtime/types/data-type.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { describeExpression } from '../plan/explain.ts';
import { type Column, columnsIn, type Expr, isCallOf } from '../plan/expression.ts';
import { argumentOf } from '../plan/expression-builder.ts';
import type { Aggregate, AggregateCall, Definition, Step } from '../plan/step.ts';
import { passedOn } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { oneRow } from './from.ts';
import type { Named } from './matchers.ts';
import { analyseKey } from './ordering.ts';
import { within } from './overflow.ts';
import type { PlanBuilder } from './plan-builder.ts';
import type { Deferred, Scope } from './scope.ts';

export interface Grouping {
  readonly keys: readonly Expr[];
  /** The keys of each of GROUPING SETS. A set without keys gives its row even if there is no input. */
  readonly sets?: readonly (readonly Expr[])[];
  readonly subtotals?: 'rollup' | 'cube';
}

const MOST_SETS = 4096;

export function aggregateCall(
  { build }: Scope,
  name: string,
  args: readonly Expr[],
  like?: AggregateCall,
): AggregateCall {
  const found = findAggregate(name) ?? fail('UNKNOWN_AGGREGATE_FUNCTION', `Unknown aggregate function ${name}`);
  const resolved = resolveAggregate(
    found,
    args.map(argumentOf),
    like?.function.signature.parameters ?? [],
    build.context,
    false,
  );
  return {
    column: build.column(`${name}(${args.map(describeExpression).join(', ')})`, resolved.binding.type),
    function: resolved,
    args,
  };
}

/** A constant, but not one that a subquery's column happens to make so. */
const isWrittenConstant = (key: Expr): boolean =>
  key.constant !== undefined && columnsIn(key).every(({ constant }) => constant === undefined);

/** The largest parts of an expression that hold no aggregate. */
function partsToGroupBy(scope: Scope, expr: Expr): Expr[] {
  const deferred = scope.deferredIn([expr]);
  if (!deferred.some(({ kind }) => kind === 'aggregate' || kind === 'window' || kind === 'grouping')) {
    return !isWrittenConstant(expr) && !columnsIn(expr).some(({ parameter }) => parameter) && expr.kind !== 'lambda'
      ? [expr]
      : [];
  }
  const inner =
    expr.kind === 'call' ? expr.args : deferred.at(-1)?.kind === 'aggregate' ? [] : (deferred.at(-1)?.inputs ?? []);
  return inner.flatMap((part) => partsToGroupBy(scope, part));
}

export function analyseGrouping(scope: Scope, groupBy: ast.GroupBy, outputs: readonly Named[]): Grouping {
  // A tuple stands for its elements.
  const apart = (key: Expr) => (isCallOf(key, 'tuple') && key.constant === undefined ? key.args : [key]);
  const analyse = (nodes: readonly ast.Expression[]) =>
    nodes.flatMap((node) => analyseKey(scope, node, outputs)).flatMap(apart);
  if (groupBy.kind === 'sets') {
    const sets = groupBy.sets.map(analyse);
    return { keys: [...new Set(sets.flat())], sets };
  }
  const kind = groupBy.kind === 'all' ? (groupBy.subtotals ?? 'plain') : groupBy.kind;
  const written =
    groupBy.kind === 'all'
      ? outputs.flatMap(({ value }) => partsToGroupBy(scope, value)).flatMap(apart)
      : analyse(groupBy.keys);
  const keys = [...new Set(written)];
  return { keys, subtotals: kind === 'plain' || keys.length === 0 ? undefined : kind };
}

/** The keys of each set, or undefined for a plain GROUP BY. Beside an aggregate, a constant makes no subtotals. */
function setsOf({ keys: all, sets, subtotals }: Grouping, hasAggregates: boolean): Grouping['sets'] {
  if (!subtotals) return sets;
  const keys = all.filter((key) => !(hasAggregates && isWrittenConstant(key)));
  if (subtotals === 'rollup') return Array.from({ length: keys.length + 1 }, (_, i) => keys.slice(0, keys.length - i));
  if (2 ** keys.length > MOST_SETS) fail('TOO_MANY_COLUMNS', `CUBE takes at most ${Math.log2(MOST_SETS)} keys`);
  return Array.from({ length: 2 ** keys.length }, (_, mask) =>
    keys.filter((_, i) => !(mask & (1 << (keys.length - 1 - i)))),
  );
}

export function checkModifiers(
  scope: Scope,
  { groupBy, withTotals, having, at }: ast.Select,
  aggregates: boolean,
): void {
  const refuse = (message: string) => scope.fail(at, 'NOT_IMPLEMENTED', message);
  const hasSubtotals = groupBy?.kind === 'rollup' || groupBy?.kind === 'cube';
  if (!aggregates && (withTotals || hasSubtotals))
    refuse(`WITH ${withTotals ? 'TOTALS' : groupBy?.kind.toUpperCase()} needs an aggregation`);
  if (withTotals && hasSubtotals && having) refuse('WITH TOTALS and HAVING cannot both go with ROLLUP or CUBE');
}

/** What the expressions above an aggregation are made from. */
export interface Aggregated {
  /** Each key's column, with the value that it has in the totals. */
  readonly keys: readonly Definition[];
  readonly aggregates: readonly AggregateCall[];
  /** Likewise the number of a row's grouping set, if there are several. The totals count as the last, which has the fewest keys. */
  readonly set?: Definition;
}

/** The aggregation, whose last key is the set's number, with a row for each of these sets even if no input reached it. */
function withEmptySets(scope: Scope, step: Aggregate, numbers: readonly number[]): Step {
  const { build } = scope;
  const renamed = <Item extends { readonly column: Column }>(item: Item): Item => ({
    ...item,
    column: build.column(item.column.name, item.column.type),
  });
  const rows = aggregateCall(scope, 'count', []);
  const left: Aggregate = {
    ...step,
    keys: step.keys.map(renamed),
    aggregates: [...step.aggregates.map(renamed), rows],
  };
  const listed = build.column('grouping set', UINT16);
  const arrays = [{ column: listed, expr: build.constant(arrayType(UINT16), numbers) }];
  const right: Step = { kind: 'arrayJoin', input: oneRow(scope), arrays, left: false };
  const keys = [{ left: left.keys[left.keys.length - 1].column, right: listed }];
  const input: Step = { kind: 'join', left, right, keys, pairs: 'all', keepsLeft: true, keepsRight: 'unmatched' };
  const unreached = [
    ...step.keys
      .slice(0, -1)
      .map(({ column }) => build.constant(column.type, column.constant ?? defaultValue(column.type))),
    listed,
    ...step.aggregates.map(({ function: { binding } }) =>
      build.constant(binding.type, binding.result(binding.create())),
    ),
  ];
  const definitions = columnsOf(step).map((column, i) => {
    return {
      column,
      expr: build.cast(
        build.call('if', [
          build.call('notEquals', [rows.column, build.constant(UINT8, 0)]),
          columnsOf(left)[i],
          unreached[i],
        ]),
        column.type,
      ),
    };
  });
  return { kind: 'project', input, definitions };
}

/** The aggregation with a row for no input, or without one, where a setting asks for the unusual. */
function overNoRows(scope: Scope, step: Aggregate): Step {
  const { settings } = scope.environment;
  const { keys, aggregates } = step;
  if (settings.empty_result_for_aggregation_by_empty_set) {
    const key = { column: scope.build.column('any row', UINT8), expr: scope.build.constant(UINT8, 0) };
    return keys.length > 0 ? step : { ...step, keys: [key] };
  }
  if (settings.empty_result_for_aggregation_by_constant_keys_on_empty_set) return step;
  if (keys.some(({ expr }) => expr.constant === undefined)) return step;
  const definitions = [
    ...keys.map(({ column, expr }) => ({ column, expr: scope.build.folded(expr) })),
    ...aggregates.map(({ column }) => passedOn(column)),
  ];
  return { kind: 'project', input: { ...step, keys: [] }, definitions };
}

export function planAggregation(
  scope: Scope,
  plan: PlanBuilder,
  grouping: Grouping,
  deferred: readonly Deferred[],
  { at, withTotals }: ast.Select,
): Aggregated {
  const { build, environment } = scope;
  const sets = setsOf(
    grouping,
    deferred.some(({ kind }) => kind === 'aggregate'),
  );
  const { settings } = environment;
  const lowered = plan.lower(grouping.keys, 'GROUP BY', at);
  const aggregates = deferred.flatMap((call) => {
    return call.kind === 'aggregate'
      ? [
          {
            column: call.column,
            function: call.function,
            args: plan.lower(call.args, 'another aggregate function', call.at),
          },
        ]
      : [];
  });
  // These totals would have to count the rows that found no room.
  const isExact = withTotals && settings.totals_mode !== 'after_having_exclusive';
  if (lowered.length > 0) plan.push(within(scope, 'max_rows_to_group_by', plan.top, lowered, isExact));
  const setNumber = build.column('grouping set', UINT16);
  /** A value for each set, as an expression on the column that holds the set's number. */
  const bySet = (number: Expr, type: Expr['type'], values: readonly (number | bigint)[]) =>
    build.call('arrayElement', [
      build.constant(arrayType(type), values),
      build.call('plus', [number, build.constant(UINT8, 1)]),
    ]);

  const keys = lowered.map((key, i): Definition => {
    const usesNulls = sets && settings.group_by_use_nulls && canBeNullable(key.type);
    const type = usesNulls ? nullable(key.type) : key.type;
    let expr = build.cast(key, type);
    const fixed = isWrittenConstant(grouping.keys[i]);
    if (sets && !fixed) {
      const included = bySet(
        setNumber,
        UINT8,
        sets.map((set) => Number(set.includes(grouping.keys[i]))),
      );
      expr = build.cast(build.call('if', [included, expr, build.constant(type, defaultValue(type))]), type);
    }
    return {
      column: build.column(describeExpression(key), type, fixed || !(sets || withTotals) ? expr.constant : undefined),
      expr,
    };
  });
  const set = sets && { column: build.column('grouping set', UINT16), expr: setNumber };
  if (sets) {
    const expr = build.constant(arrayType(UINT16), [...sets.keys()]);
    plan.push({ kind: 'arrayJoin', input: plan.top, arrays: [{ column: setNumber, expr }], left: false });
  }
  const results = new Map<Expr, Expr>(
    grouping.keys.flatMap((key, i) =>
      keys[i].column.constant === undefined || !sameType(keys[i].column.type, key.type) ? [[key, keys[i].column]] : [],
    ),
  );
  for (const call of deferred.filter(({ kind }) => kind === 'grouping')) {
    if (!call.inputs.every((arg) => grouping.keys.includes(arg)))
      scope.fail(call.at, 'BAD_ARGUMENTS', 'The arguments of grouping must be GROUP BY keys');
    const maskOf = (keysOfSet: readonly Expr[]) =>
      call.inputs.reduce(
        (mask, arg) => mask * 2n + BigInt(keysOfSet.includes(arg) !== settings.force_grouping_standard_compatibility),
        0n,
      );
    results.set(
      call.column,
      sets && set ? bySet(set.column, UINT64, sets.map(maskOf)) : build.constant(UINT64, maskOf(grouping.keys)),
    );
  }
  const step: Aggregate = { kind: 'aggregate', input: plan.top, keys: set ? [...keys, set] : keys, aggregates };
  const keepsEmpty = !settings.empty_result_for_aggregation_by_empty_set;
  const empty = grouping.sets && sets && keepsEmpty ? [...sets.keys()].filter((i) => sets[i].length === 0) : [];
  plan.aggregated(empty.length > 0 ? withEmptySets(scope, step, empty) : overNoRows(scope, step), results);
  const blanks = keys.map(({ column }, i) => {
    const { type } = lowered[i];
    const value = column.constant ?? defaultValue(type);
    return { column, expr: build.cast(build.constant(type, value), column.type) };
  });
  return {
    keys: blanks,
    aggregates,
    set: set && { column: set.column, expr: build.constant(UINT16, sets.length - 1) },
  };
}
