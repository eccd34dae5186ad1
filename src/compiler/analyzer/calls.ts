/** Calls of every kind. */

import { OR_NULL } from '../../functions/aggregates/combinators.ts';
import { checkLimits } from '../../functions/argument-limits.ts';
import { findAggregate, findScalar } from '../../functions/catalogue.ts';
import { requireAggregate } from '../../functions/find-aggregate.ts';
import { type AggregateName, resolveAggregate } from '../../functions/resolve-aggregate.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { UINT64, withoutNull } from '../../runtime/types/data-type.ts';
import { identityKey } from '../../runtime/types/value.ts';
import { describeExpression } from '../plan/explain.ts';
import type { Expr } from '../plan/expression.ts';
import { argumentOf } from '../plan/expression-builder.ts';
import type { AggregateCall } from '../plan/step.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseBranching, isBranching } from './branches.ts';
import { columnName } from './column-names.ts';
import { analyseList } from './expressions.ts';
import { analyseFormatRow, isFormatRow } from './format-row.ts';
import { tableArgument } from './from.ts';
import { analyseLambda, applyLambda, lambdaIn, namedLambda } from './lambdas.ts';
import { expandItem } from './matchers.ts';
import { analyseMembership } from './membership.ts';
import { namedTuple } from './nested.ts';
import type { Scope } from './scope.ts';
import { analyseSubcolumn } from './subcolumns.ts';
import { analyseExists } from './subqueries.ts';
import { analyseWindowCall, isWindowFunction } from './windows.ts';

const MEMBERSHIP = /^(not)?(null)?in$/i;

const listed = (name: string, args: readonly Expr[]): string => `${name}(${args.map(describeExpression).join(', ')})`;
const ids = (args: readonly Expr[]): string => args.map(({ id }) => id).join();

export function analyseCall(scope: Scope, node: ast.Call): Expr {
  const { build } = scope;
  const {
    name,
    args: [first, ...others],
  } = node;
  if (node.window) return analyseWindowCall(scope, node);
  if (name === 'toTime' && build.context.settings.use_legacy_to_time)
    return analyseCall(scope, { ...node, name: 'toTimeWithFixedDate' });
  const own = node.operator ? undefined : namedLambda(scope, name);
  if (own) return applyLambda(scope, own, analyseList(scope, node.args));
  if (isFormatRow(name)) return analyseFormatRow(scope, node);
  const { scalars, aggregates } = scope.environment.own;
  const hosted = scalars.get(name);
  if (hosted && !node.parameters) return build.apply(hosted, analyseList(scope, node.args));
  const scalar = hosted ?? (aggregates.has(name) ? undefined : findScalar(name));
  const aggregate = scalar ? undefined : findAggregate(name, aggregates);
  if (aggregate) return analyseGroupAggregate(scope, node, aggregate);
  if (!scalar && isWindowFunction(name)) return analyseWindowCall(scope, node);
  if (scalar && node.parameters) fail('FUNCTION_CANNOT_HAVE_PARAMETERS', `Function ${name} takes no parameters`);
  if (scalar && isBranching(node)) return analyseBranching(scope, node);
  if (name === 'exists' && first?.kind === 'subquery') return analyseExists(scope, first);
  if (scalar && MEMBERSHIP.test(scalar.name) && others.length === 1)
    return analyseMembership(scope, scalar.name, first, others[0]);
  if (first && scalar && 'namesDictionary' in scalar) {
    const { type, value } = tableArgument(scope, first);
    if (typeof value !== 'string')
      fail('ILLEGAL_TYPE_OF_ARGUMENT', `${name} takes the name of a dictionary, not ${type.name}`);
    const args = [build.constant(type, value), ...analyseList(scope, others)];
    return build.call(
      name,
      args,
      scope.environment.dictionary(decodeUtf8(value), build, scalar.namesDictionary === 'join'),
    );
  }

  if (first && scalar && 'bind' in scalar && (scalar.lambdaParameters || first.kind === 'lambda')) {
    const lambda = lambdaIn(scope, first, others.length);
    const rest = lambda ? analyseList(scope, others) : [];
    if (lambda) return build.call(name, [analyseLambda(scope, lambda, scalar, rest), ...rest]);
  }
  // An unknown name is a better thing to report than a misplaced lambda.
  if (!scalar && first?.kind === 'lambda') return build.call(name, []);
  const args = analyseList(scope, node.args);
  if (name === 'getSubcolumn') return analyseSubcolumn(scope, args);
  if (name === 'arrayJoin') return deferArrayJoin(scope, node, args);
  if (name.toLowerCase() === 'grouping') {
    if (args.length === 0) fail('TOO_FEW_ARGUMENTS_FOR_FUNCTION', 'grouping takes at least one key');
    return scope.defer(`grouping(${ids(args)})`, () => ({
      kind: 'grouping',
      at: node.at,
      inputs: args,
      column: build.column(listed('grouping', args), UINT64),
    }));
  }
  const names = name === 'tuple' && elementNames(scope, node);
  if (names) return namedTuple(scope, names, args);
  if (scalar) checkLimits(scalar.name, args);
  const call = build.call(name, args);
  // Brackets around literals make a literal, however long.
  return node.operator && /^(array|tuple)$/.test(name) && args.every(({ kind }) => kind === 'constant')
    ? build.folded(call)
    : call;
}

/** Under a setting, a tuple's elements are named after its arguments, if those all have different plain names. */
function elementNames(scope: Scope, { args }: ast.Call): string[] | undefined {
  if (!scope.environment.settings.enable_named_columns_in_function_tuple || args.length === 0) return undefined;
  const names = args.flatMap((arg) => expandItem(scope, arg)?.map(({ name }) => name) ?? [columnName(scope, arg)]);
  const isPlain = (name: string) => /^[a-z_]\w*$/i.test(name) && !/^(null|true|false|inf|nan)$/i.test(name);
  return names.every(isPlain) && new Set(names).size === names.length ? names : undefined;
}

/** The function that a call means, after RESPECT NULLS, IGNORE NULLS and the settings that choose another. */
function meantAggregate({ environment: { settings } }: Scope, node: ast.Call, written: AggregateName): AggregateName {
  let { definition, combinators } = written;
  if (node.nulls === 'ignore')
    definition = findAggregate(definition.name.replace(/_?respect_?nulls$/i, ''))?.definition ?? definition;
  if (node.nulls === 'respect') {
    definition =
      findAggregate(`${definition.name}RespectNulls`)?.definition ??
      fail('NOT_IMPLEMENTED', `${node.name} does not take RESPECT NULLS`);
  }
  if (/^countDistinct$/i.test(node.name) && settings.count_distinct_implementation !== 'uniqExact')
    return requireAggregate(settings.count_distinct_implementation);
  const suffixes = combinators.map(({ suffix }) => suffix).join('');
  // A condition that no row meets leaves -OrNull without rows, on whichever side of it that is written.
  if (suffixes.endsWith('IfOrNull')) combinators = [...combinators.slice(0, -2), ...combinators.slice(-2).reverse()];
  const counts = definition.name === 'count' || definition.name.startsWith('uniq');
  if (settings.aggregate_functions_null_for_empty && !counts && !suffixes.includes('OrNull')) {
    const outside = /MergeState$/.test(suffixes) ? 2 : Number(/(State|Merge|If)$/.test(suffixes));
    combinators = combinators.toSpliced(combinators.length - outside, 0, OR_NULL);
  }
  return { definition, combinators };
}

/** An aggregate's function and arguments, for GROUP BY or for a window. */
export function analyseAggregate(
  scope: Scope,
  node: ast.Call,
  name: AggregateName,
  ungrouped: boolean,
): Omit<AggregateCall, 'column'> {
  const counts = name.definition.name === 'count' && !node.name.includes('Distinct');
  const args = analyseList(scope, counts ? node.args.filter(({ kind }) => kind !== 'matcher') : node.args);
  if (name.combinators.length === 0) checkLimits(name.definition.name, args);
  const parameters = analyseList(scope, node.parameters ?? []);
  if (parameters.some(({ constant }) => constant === undefined)) {
    fail('PARAMETERS_TO_AGGREGATE_FUNCTIONS_MUST_BE_LITERALS', `The parameters of ${node.name} must be constants`);
  }
  const chosen = meantAggregate(scope, node, name);
  return {
    function: resolveAggregate(
      chosen,
      args.map(argumentOf),
      parameters.map(argumentOf),
      scope.build.context,
      ungrouped,
    ),
    args,
  };
}

/** ClickHouse computes `sum(x / 7)` as `sum(x) / 7`, which rounds differently. These are the operators that it takes out. */
const COMMUTING = new Map([
  ['sum', /^(multiply|divide)$/],
  ['avg', /^(multiply|divide|plus|minus)$/],
]);

function analyseGroupAggregate(scope: Scope, node: ast.Call, name: AggregateName): Expr {
  const { build } = scope;
  const call = analyseAggregate(scope, node, name, scope.ungrouped);
  const { signature, binding } = call.function;
  const [arg] = call.args;
  const operator =
    arg?.kind === 'call' && /^(Float|Decimal)$/.test(withoutNull(arg.type).kind) ? arg.function.definition.name : '';
  if (arg?.kind !== 'call' || !COMMUTING.get(signature.name)?.test(operator))
    return deferAggregate(scope, call, node.at);
  const isNumber = ({ constant, type }: Expr) => constant !== undefined && /^(Int|Float)$/.test(type.kind);
  const varying = arg.args.findIndex(
    (side, i) => isNumber(arg.args[1 - i]) && side.constant === undefined && (i === 0 || operator !== 'divide'),
  );
  if (varying < 0) return deferAggregate(scope, call, node.at);
  const args = [arg.args[varying]];
  const inner = deferAggregate(
    scope,
    { function: resolveAggregate(name, args.map(argumentOf), [], build.context, scope.ungrouped), args },
    node.at,
  );
  return build.cast(build.call(operator, arg.args.with(varying, inner)), binding.type);
}

function deferAggregate(scope: Scope, call: Omit<AggregateCall, 'column'>, at: number): Expr {
  const { signature, binding } = call.function;
  const parameters = identityKey(signature.parameters.map(({ constant }) => constant ?? null));
  return scope.defer(`${signature.name}(${parameters})(${ids(call.args)})`, () => {
    return {
      ...call,
      kind: 'aggregate',
      at,
      inputs: call.args,
      column: scope.build.column(listed(signature.name, call.args), binding.type),
    };
  });
}

function deferArrayJoin(scope: Scope, { at }: ast.Call, args: readonly Expr[]): Expr {
  if (args.length !== 1)
    fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `Function arrayJoin takes 1 argument, not ${args.length}`);
  const [{ type }] = args;
  if (type.kind !== 'Array' && type.kind !== 'Map')
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `arrayJoin takes an array or a map, not ${type.name}`);
  return scope.defer(`arrayJoin(${ids(args)})`, () => ({
    kind: 'arrayJoin',
    at,
    inputs: args,
    column: scope.build.column(listed('arrayJoin', args), type.element),
  }));
}
