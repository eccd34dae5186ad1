/** Scalar functions that run an aggregate. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import { parseAggregateCall } from '../../runtime/types/type-syntax.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { AggregateBinding } from '../aggregate-definition.ts';
import { overElements } from '../aggregates/element-combinators.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import { alignedLists, elementTypes } from '../containers/aligned.ts';
import { emitReduction } from '../containers/loops.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { bindCall, bindState } from './state-type.ts';

/** The aggregate that the first argument names. */
export function bindNamed(
  args: readonly Argument[],
  types: readonly DataType[],
  context: BindContext,
): AggregateBinding {
  const [{ type, declared = type, constant }] = args;
  if (declared.name !== 'String' || typeof constant !== 'string')
    illegalArgument(context, args, 0, "an aggregate's name, as a constant");
  if (constant === '') fail('BAD_ARGUMENTS', `${context.name} needs the name of an aggregate`);
  return bindCall(parseAggregateCall(decodeUtf8(constant)), types, context);
}

/** The aggregate of one row: the arguments after its name. */
function ofOneRow(inner: AggregateBinding): StrictBinding {
  return {
    type: inner.type,
    canThrow: true,
    run: (_: string, ...values: Value[]) => inner.result(inner.add(inner.create(), values)),
  };
}

export const STATE_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'finalizeAggregation',
    description: "The result of an aggregate's state.",
    example: ['SELECT finalizeAggregation(sumState(number)) FROM numbers(4)', '6'],
    arity: [1, 1],
    bind(args, context) {
      const { binding, codec } = bindState(expectKind(context, args, 0, 'AggregateFunction'), context);
      return { type: binding.type, canThrow: true, run: (state: string) => binding.result(codec.decode(state)) };
    },
  },
  {
    name: 'initializeAggregation',
    description: 'A named aggregate of just this row; with -State, a state to store.',
    example: ["SELECT finalizeAggregation(initializeAggregation('avgState', 7))", '7'],
    arity: [1, Infinity],
    nulls: 'own',
    exactType: true,
    bind: (args, context) =>
      ofOneRow(
        bindNamed(
          args,
          args.slice(1).map(({ type }) => type),
          context,
        ),
      ),
  },
  {
    name: 'arrayReduce',
    description: 'A named aggregate, which may have parameters and combinators, of the elements of arrays.',
    example: ["SELECT arrayReduce('sumIf', [1, 2, 4], [1, 0, 1])", '5'],
    arity: [2, Infinity],
    nulls: 'own',
    exactType: true,
    bind(args, context) {
      const inner = bindNamed(args, elementTypes(context, args, 1), context);
      return {
        ...ofOneRow(overElements(inner, context.name)),
        emit(g, [, ...arrays]) {
          const lists = alignedLists(g, context.name, arrays);
          return emitReduction(g, inner, lists, lists.elements);
        },
      };
    },
  },
];
