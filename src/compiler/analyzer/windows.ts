/** Calls with OVER, and the steps that compute them. */

import { findAggregate } from '../../functions/catalogue.ts';
import { checkArity } from '../../functions/resolve.ts';
import type { WindowFunction } from '../../functions/windows/definition.ts';
import { findWindowFunction, WINDOW_FUNCTIONS } from '../../functions/windows/index.ts';
import { LAG } from '../../functions/windows/navigation.ts';
import { RANKINGS } from '../../functions/windows/ranking.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { sameType, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import { compareValues, defaultValue, identityKey } from '../../runtime/types/value.ts';
import { describeExpression } from '../plan/explain.ts';
import { columnsIn, type Expr } from '../plan/expression.ts';
import { argumentOf } from '../plan/expression-builder.ts';
import type { SortKey } from '../plan/step.ts';
import { type Frame, partitionKeys, type WindowCall } from '../plan/window.ts';
import type * as ast from '../syntax/ast.ts';
import { aggregateCall } from './aggregation.ts';
import { analyseAggregate } from './calls.ts';
import { analyseList } from './expressions.ts';
import type { PlanBuilder } from './plan-builder.ts';
import type { Scope } from './scope.ts';
import { type AnalysedWindow, analyseWindow, frameFor, RUNNING_FRAME, type WindowKeys } from './window-clauses.ts';

export interface DeferredWindow {
  readonly kind: 'window';
  readonly window: WindowKeys;
  readonly call: WindowCall;
}

/** A call, with the constants that it was bound to and does not read from the rows. */
type BoundCall = Omit<WindowCall, 'column'> & { readonly constants: readonly Pick<Expr, 'constant'>[] };

/** Whether the name is of a function that exists only with OVER. */
export function isWindowFunction(name: string): boolean {
  return findWindowFunction(name) !== undefined;
}

function bindFunction({ build }: Scope, definition: WindowFunction, given: readonly Expr[], frame: Frame): BoundCall {
  const { name, arity } = definition;
  const [least, most] = arity;
  if (least < most && given.length < least)
    fail('TOO_FEW_ARGUMENTS_FOR_FUNCTION', `Function ${name} needs an argument`);
  if (least < most && given.length > most)
    fail('TOO_MANY_ARGUMENTS_FOR_FUNCTION', `Function ${name} takes at most ${most} arguments`);
  checkArity(definition, given.length);
  const bound = definition.bind(given.map(argumentOf), { ...build.context, name });
  if (bound.kind === 'ranking') return { name, function: bound, args: [], frame, constants: given };
  const { type } = bound;
  const [value, offset = build.constant(UINT8, 1), fallback = build.constant(type, defaultValue(type))] = given;
  return {
    name,
    function: bound,
    args: [build.cast(value, type), offset, build.cast(fallback, type)],
    frame,
    constants: [],
  };
}

function bindCall(scope: Scope, node: ast.Call, window: AnalysedWindow): BoundCall {
  const definition = findWindowFunction(node.name);
  if (definition && 'bind' in definition) {
    if (node.parameters) fail('AGGREGATE_FUNCTION_DOESNT_ALLOW_PARAMETERS', `${node.name} takes no parameters`);
    if (node.nulls === 'respect') fail('NOT_IMPLEMENTED', `${node.name} does not take RESPECT NULLS`);
    return bindFunction(scope, definition, analyseList(scope, node.args), frameFor(definition, window));
  }
  const aggregate = findAggregate(node.name, scope.environment.own.aggregates);
  if (!aggregate) {
    const hint = suggestion(
      node.name,
      WINDOW_FUNCTIONS.flatMap(({ name, aliases = [] }) => [name, ...aliases]),
    );
    return fail('UNKNOWN_AGGREGATE_FUNCTION', `${node.name} is neither an aggregate nor a window function${hint}`);
  }
  const { function: resolved, args } = analyseAggregate(scope, node, aggregate, false);
  const { name, parameters } = resolved.signature;
  return {
    name,
    function: { kind: 'aggregate', ...resolved },
    args,
    frame: window.frame ?? RUNNING_FRAME,
    constants: parameters,
  };
}

const ids = (exprs: readonly Expr[]): string => exprs.map(({ id }) => id).join();

/** Equal for windows that sort and cut the rows alike. */
function identityOf({ partitionBy, orderBy }: WindowKeys): string {
  const keys = orderBy.map(({ expr, descending, nullsFirst, collation }) => [
    expr.id,
    descending,
    nullsFirst,
    collation,
  ]);
  return `${ids(partitionBy)} ${keys.join(';')}`;
}

function withColumn({ build }: Scope, { constants, ...call }: BoundCall): WindowCall {
  const type = call.function.kind === 'aggregate' ? call.function.binding.type : call.function.type;
  return { ...call, column: build.column(`${call.name}(${call.args.map(describeExpression).join(', ')}) OVER`, type) };
}

/** A call with OVER, or of a window function without it. Gives the deferred call's column. */
export function analyseWindowCall(scope: Scope, node: ast.Call): Expr {
  if (!node.window) return fail('BAD_ARGUMENTS', `${node.name} is a window function, and needs OVER`);
  const window = analyseWindow(scope, node.window);
  const definition = findWindowFunction(node.name);
  if (!definition || 'bind' in definition) return deferCall(scope, node, window, bindCall(scope, node, window));
  const args = analyseList(scope, node.args);
  checkArity(definition, args.length);
  const [frame, one] = [frameFor(LAG, { ...window, frame: undefined }), scope.build.constant(UINT8, 1)];
  return definition.expand(args, scope.build.expander(), (value) =>
    deferCall(scope, node, window, bindFunction(scope, LAG, [value, one, value], frame)),
  );
}

function deferCall(scope: Scope, node: ast.Call, window: AnalysedWindow, bound: BoundCall): Expr {
  const inputs = [...bound.args, ...window.partitionBy, ...window.orderBy.map(({ expr }) => expr)];
  if (scope.deferredIn(inputs).some(({ kind }) => kind === 'window')) {
    fail('ILLEGAL_AGGREGATION', 'A window function cannot be used inside another');
  }
  if (inputs.flatMap(columnsIn).some(({ parameter }) => parameter)) {
    fail('BAD_ARGUMENTS', "A lambda's parameter cannot be used in a window function");
  }
  const { unit, start, end } = bound.frame;
  const constants = identityKey(bound.constants.map(({ constant }) => constant ?? null));
  return scope.defer(
    `${bound.name}(${constants})(${ids(bound.args)}) OVER ${identityOf(window)} ${unit} ${start} ${end}`,
    () => {
      const call = withColumn(scope, bound);
      return { kind: 'window', at: node.at, inputs, column: call.column, window, call };
    },
  );
}

/**
 * Windows run in ClickHouse's order, since the last one decides the order of the rows: by the text of
 * their keys, columns before calls and descending first, and a window before one that has only some of its keys.
 */
function precedenceOf(window: WindowKeys): (string | number)[] {
  const keys = [...partitionKeys(window), ...window.orderBy];
  const describe = ({ expr, descending }: SortKey) => [
    Number(expr.kind !== 'column'),
    describeExpression(expr),
    Number(!descending),
  ];
  return [...keys.flatMap(describe), Infinity];
}

/** The call on its lowered arguments. It is bound again if `group_by_use_nulls` has made one Nullable. */
function withArguments(scope: Scope, plan: PlanBuilder, call: WindowCall, args: readonly Expr[]): WindowCall {
  if (args.every(({ type }, i) => sameType(type, call.args[i].type))) return { ...call, args };
  const { name, frame, function: before } = call;
  const definition = findWindowFunction(name);
  const like = before.kind === 'aggregate' ? { ...call, function: before } : undefined;
  const rebound = withColumn(
    scope,
    definition && 'bind' in definition && 'bind' in definition && !like
      ? bindFunction(scope, definition, args, frame)
      : {
          name,
          frame,
          args,
          constants: [],
          function: { kind: 'aggregate', ...aggregateCall(scope, name, args, like).function },
        },
  );
  plan.replace(call.column, rebound.column);
  return rebound;
}

/** Adds the steps for every window call in the expressions. */
export function planWindows(scope: Scope, plan: PlanBuilder, exprs: readonly Expr[]): void {
  for (const base of scope.windows.keys()) analyseWindow(scope, { base, partitionBy: [], orderBy: [] });
  const deferred = scope.deferredIn(exprs).filter((call) => call.kind === 'window');
  const groups = new Map<string, typeof deferred>();
  for (const call of deferred) {
    groups.set(identityOf(call.window), [...(groups.get(identityOf(call.window)) ?? []), call]);
    // Every window must see the same rows, and the same random values.
    plan.lower(call.inputs, 'a window', call.at);
    plan.pin(
      call.inputs.filter(({ traits }) => traits.nondeterministic),
      'a window',
      call.at,
    );
  }
  const ordered = [...groups.values()].sort(([a], [b]) =>
    compareValues(precedenceOf(a.window), precedenceOf(b.window)),
  );
  for (const group of ordered) {
    const [{ window, at }] = group;
    const lower = (inner: readonly Expr[]) => plan.lower(inner, 'a window', at);
    const partitionBy = lower(window.partitionBy);
    const orderBy = window.orderBy.map((key) => ({ ...key, expr: lower([key.expr])[0] }));
    const calls = group.map(({ call }) => withArguments(scope, plan, call, lower(call.args)));
    plan.push({ kind: 'window', input: plan.top, partitionBy, orderBy, calls });
  }
}

function ranking(scope: Scope, name: string): WindowCall {
  const definition = RANKINGS.find((one) => one.name === name) ?? fail('LOGICAL_ERROR', `There is no ${name}`);
  return withColumn(scope, bindFunction(scope, definition, [], RUNNING_FRAME));
}

/** Adds, counting from 1, where in its partition each row is, and its first and last peer; and how many rows that has. */
export function planPositions(scope: Scope, plan: PlanBuilder, window: WindowKeys) {
  const count = (frame: Frame): WindowCall => {
    const { column, function: resolved } = aggregateCall(scope, 'count', []);
    return { name: 'count', column, function: { kind: 'aggregate', ...resolved }, args: [], frame };
  };
  const whole: Frame = { unit: 'ROWS', start: -Infinity, end: Infinity };
  const calls = [ranking(scope, 'row_number'), ranking(scope, 'rank'), count(RUNNING_FRAME), count(whole)];
  plan.push({ kind: 'window', input: plan.top, ...window, calls });
  const [position, firstPeer, lastPeer, rows] = calls.map(({ column }) => column);
  return { position, firstPeer, lastPeer, rows };
}

/** Sorts, and keeps the first `count` rows and those that tie with the last of them. */
export function planTies(scope: Scope, plan: PlanBuilder, order: readonly SortKey[], count: number): void {
  const { build } = scope;
  const rank = ranking(scope, 'rank');
  // The window does the sorting of an ORDER BY that is right below it.
  const input = plan.top.kind === 'sort' ? plan.top.input : plan.top;
  plan.push({ kind: 'window', input, partitionBy: [], orderBy: order, calls: [rank] });
  const last = build.constant(UINT64, BigInt(Math.min(count, Number.MAX_SAFE_INTEGER)));
  plan.push({ kind: 'filter', input: plan.top, condition: build.call('lessOrEquals', [rank.column, last]) });
}
