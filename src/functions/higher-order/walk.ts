/** What every function of a lambda and arrays shares: its arguments, and the walk over their elements. */
import type { Code } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import type { Operand } from '../../fragments/operand.ts';
import { fail } from '../../runtime/errors.ts';
import { type ArrayType, type DataType, type MapType, withoutNull } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import { alignedLists, elementTypes, type List, mapAligned } from '../containers/aligned.ts';
import type { Argument, BindContext, Documented, ScalarFunction, StrictBinding } from '../definition.ts';
import { isOnlyNull } from '../resolve.ts';

export type PlainLambda = (...values: Value[]) => Value;

export function applied(lambda: Operand, args: readonly Operand[]): Operand {
  return lambda.form === 'lambda' ? lambda.apply(args) : fail('LOGICAL_ERROR', 'Expected a lambda');
}

/** A call's types. Without a lambda, the result for an element is the element. */
export interface Walk {
  readonly context: BindContext;
  /** The first array, or the map. */
  readonly source: ArrayType | MapType;
  readonly result: DataType;
  /** Whether a result may be computed more than once, or never. */
  readonly repeatable: boolean;
}

/** The walk in generated code. Positions are those of the first array. */
export interface Loop {
  readonly start: Code;
  readonly end: Code;
  item(position: Code): Operand;
  result(position: Code): Operand;
}

export interface WalkBinding {
  readonly type: DataType;
  /** Is given the result for each element, and the elements of the first array. */
  run(results: List, items: List): Value;
  emit?(g: Emitter, loop: Loop): Operand | undefined;
}

export interface WalkFunction extends Omit<Documented, 'arity'> {
  readonly lambda?: 'optional';
  readonly over?: 'Map';
  /** The results are conditions. */
  readonly tests?: true;
  bind(walk: Walk): WalkBinding;
}

function expectTest({ name }: BindContext, type: DataType): void {
  const inner = withoutNull(type);
  if (inner.kind === 'Nothing' || (inner.kind === 'Int' && inner.bits === 8 && !inner.signed)) return;
  fail('ILLEGAL_TYPE_OF_ARGUMENT', `The condition of ${name} must be UInt8, not ${type.name}`);
}

function bindWalk(definition: WalkFunction, args: readonly Argument[], context: BindContext): StrictBinding {
  const { name } = context;
  const [{ lambda, type, repeatable = !lambda }] = args;
  if (!lambda && (args.length > 1 || !definition.lambda))
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `Argument 1 of ${name} must be a lambda`);
  if (!lambda && isOnlyNull(type)) return { type, constant: null, run: () => null };
  const first = lambda ? 1 : 0;
  const source = expectKind(context, args, first, definition.over ?? 'Array');
  const result = lambda ? type : source.element;
  if (definition.tests) expectTest(context, result);
  const { run, emit, type: resultType } = definition.bind({ context, source, result, repeatable });
  return {
    type: resultType,
    canThrow: args.length > 2,
    run: lambda
      ? (apply: PlainLambda, ...lists: List[]) => run(mapAligned(name, lists, apply), lists[0])
      : (list: List) => run(list, list),
    emit:
      emit &&
      ((g, operands) => {
        const { start, end, element, elements } = alignedLists(g, name, operands.slice(first));
        const resultAt = lambda ? (at: Code) => applied(operands[0], elements(at)) : element;
        return emit(g, { start, end, item: element, result: resultAt });
      }),
  };
}

export function walking(definition: WalkFunction): ScalarFunction {
  const { lambda, over, tests: _, ...documented } = definition;
  return {
    ...documented,
    arity: [lambda === 'optional' ? 1 : 2, over ? 2 : Infinity],
    nulls: 'own',
    exactType: true,
    lambdaParameters(others, context) {
      if (others.length === 0)
        fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${context.name} needs something to apply its lambda to`);
      // The lambda is not among these, so a placeholder keeps the arguments' numbers right in messages.
      const args = [others[0], ...others];
      return over ? [expectKind(context, args, 1, over).element] : elementTypes(context, args, 1);
    },
    bind: (args, context) => bindWalk(definition, args, context),
  };
}
