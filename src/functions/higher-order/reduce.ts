/** Functions that combine an array's elements, or a lambda's results for them. */
import { js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { fromBoxed } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { type Part, partsAt, RecordLayout } from '../../fragments/record.ts';
import { Slot, scalarOf } from '../../fragments/slot.ts';
import { fail } from '../../runtime/errors.ts';
import { arrayType, type DataType, FLOAT64, isNumber, sameType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { type AggregateBinding, aggregate } from '../aggregate-definition.ts';
import { orElse } from '../aggregates/wrappers.ts';
import { doubleReader, type Numeric } from '../arithmetic/numeric.ts';
import { alignedLists, elementTypes, type List, mapAligned } from '../containers/aligned.ts';
import { emitReduction, localPlace } from '../containers/loops.ts';
import type { ScalarFunction } from '../definition.ts';
import { bindCall } from '../states/state-type.ts';
import { applied, type PlainLambda, type Walk, type WalkBinding, walking } from './walk.ts';

function reducing(binding: AggregateBinding): WalkBinding {
  return {
    type: binding.type,
    run(results) {
      let state = binding.create();
      for (const result of results) state = binding.add(state, [result]);
      return binding.result(state);
    },
    emit: (g, loop) => emitReduction(g, binding, loop, (at) => [loop.result(at)]),
  };
}

const named = (name: string, { result, context }: Walk) => bindCall({ name, parameters: [] }, [result], context);

function ofNumbers(walk: Walk): Walk {
  if (isNumber(walk.result)) return walk;
  return fail(
    'ILLEGAL_TYPE_OF_ARGUMENT',
    `${walk.context.name} takes numbers that are not Nullable, not ${walk.result.name}`,
  );
}

function bindAverage(walk: Walk): WalkBinding {
  if (walk.result.kind !== 'Decimal') return reducing(named('avgOrDefault', walk));
  // The mean of Decimals is cut to their scale.
  const [{ run: sum }, toDouble] = [reducing(named('sum', walk)), doubleReader(walk.result)];
  return { type: FLOAT64, run: (results) => toDouble((sum(results, results) as bigint) / BigInt(results.length || 1)) };
}

function product(type: DataType): AggregateBinding {
  const toDouble = doubleReader(type);
  return aggregate<number>({
    type: FLOAT64,
    create: () => 1,
    add: (total, [x]) => total * toDouble(x as Numeric),
    merge: (total, other) => total * other,
    result: (total) => total,
  });
}

function bindRunningSum(walk: Walk): WalkBinding {
  const sum = named('sum', ofNumbers(walk));
  return {
    type: arrayType(sum.type),
    run(results) {
      let state = sum.create();
      return results.map((result) => {
        state = sum.add(state, [result]);
        return sum.result(state);
      });
    },
  };
}

/** Inline if the accumulator fits in numbers. A string or an array in it is left to the plain implementation. */
function emitFold(g: Emitter, type: DataType, [lambda, ...rest]: readonly Operand[]): Operand | undefined {
  const layout = new RecordLayout();
  // Nothing is known of the accumulator's later values, so its slot is made for any plain value.
  const slot = new Slot(
    layout,
    g.within(g.branch(), () => fromBoxed(g, type, js`undefined`)),
  );
  const place = localPlace(g, layout);
  if (!place) return undefined;
  slot.store(g, place, rest[rest.length - 1]);
  const { start, end, elements } = alignedLists(g, 'arrayFold', rest.slice(0, -1));
  g.for(start, end, (at) => {
    const before = partsAt(place, slot.fields).map(
      (part): Part => ({ kind: 'word', value: g.copy('before', scalarOf(part)) }),
    );
    slot.store(g, place, applied(lambda, [slot.codec.assemble(g, before), ...elements(at)]));
  });
  return slot.load(g, place);
}

const tooFewToFold = (): never =>
  fail('TOO_FEW_ARGUMENTS_FOR_FUNCTION', 'arrayFold takes a lambda, arrays and a first value');

const arrayFold: ScalarFunction = {
  name: 'arrayFold',
  description: 'Starts from the last argument, and replaces it by the lambda of it and each element in turn.',
  example: ['SELECT arrayFold((total, x) -> total * 10 + x, [1, 2, 3], toUInt64(0))', '123'],
  arity: [0, Infinity],
  nulls: 'own',
  exactType: true,
  lambdaParameters(others, context) {
    if (others.length < 2) tooFewToFold();
    const initial = others[others.length - 1];
    return [initial.type, ...elementTypes(context, [initial, ...others.slice(0, -1)], 1)];
  },
  bind(args) {
    if (args.length < 3) tooFewToFold();
    const [{ lambda, type: result }, { type }] = [args[0], args[args.length - 1]];
    if (!lambda) fail('ILLEGAL_TYPE_OF_ARGUMENT', 'Argument 1 of arrayFold must be a lambda');
    if (!sameType(result, type))
      fail('TYPE_MISMATCH', `The lambda of arrayFold gives ${result.name}, but the first value is ${type.name}`);
    return {
      type,
      canThrow: args.length > 3,
      run(apply: PlainLambda, ...rest: Value[]) {
        let value = rest[rest.length - 1];
        mapAligned('arrayFold', rest.slice(0, -1) as List[], (...elements) => {
          value = apply(value, ...elements);
        });
        return value;
      },
      emit: (g, operands) => emitFold(g, type, operands),
    };
  },
};

function reducer(name: string, what: string, output: string, bind: (walk: Walk) => WalkBinding): ScalarFunction {
  return walking({
    name,
    description: `${what} of the elements, or of a lambda's results for them.`,
    example: [`SELECT ${name}(x -> x * 2, [1, 2, 3])`, output],
    lambda: 'optional',
    bind,
  });
}

export const REDUCERS = [
  arrayFold,
  reducer('arraySum', 'The total', '12', (walk) => reducing(named('sum', ofNumbers(walk)))),
  reducer('arrayAvg', 'The mean, or 0 if there are none,', '4', (walk) => bindAverage(ofNumbers(walk))),
  reducer('arrayProduct', 'The product, or 0 if there are none,', '48', (walk) =>
    reducing(orElse(product(ofNumbers(walk).result), FLOAT64, 0)),
  ),
  reducer('arrayMin', 'The least', '2', (walk) => reducing(named('min', walk))),
  reducer('arrayMax', 'The greatest', '6', (walk) => reducing(named('max', walk))),
  reducer('arrayCumSum', 'The running totals', '[2,6,12]', bindRunningSum),
];
