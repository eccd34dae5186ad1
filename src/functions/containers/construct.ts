/** Making arrays, tuples and maps. */
import { js } from '../../fragments/code.ts';
import { numberOperand } from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import { arrayType, mapType, tupleType, withoutNull } from '../../runtime/types/data-type.ts';
import { usesBigInt } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import { commonType } from '../common-type.ts';
import type { ScalarFunction } from '../definition.ts';

const array: ScalarFunction = {
  name: 'array',
  anyCase: true,
  description: 'An array of the arguments, as their common type. The form `[a, b]`.',
  example: ['SELECT array(1, 2.5)', '[1,2.5]'],
  arity: [0, Infinity],
  nulls: 'own',
  bind(args) {
    const element = commonType(args);
    return {
      type: arrayType(element),
      cheap: true,
      convert: args.map(() => element),
      run: (...values: Value[]) => values,
    };
  },
};

const tuple: ScalarFunction = {
  name: 'tuple',
  description: 'A tuple of the arguments. The form `(a, b)`.',
  example: ["SELECT tuple(1, 'a')", "(1,'a')"],
  arity: [0, Infinity],
  nulls: 'own',
  bind(args) {
    const type = tupleType(args.map((arg) => arg.type));
    return {
      type,
      cheap: true,
      run: (...values: Value[]) => values,
      emit: (_, fields) => ({ type, form: 'tuple', fields }),
    };
  },
};

const map: ScalarFunction = {
  name: 'map',
  description: 'A map of alternating keys and values.',
  example: ["SELECT map('a', 1, 'b', 2)", "{'a':1,'b':2}"],
  arity: [0, Infinity],
  nulls: 'own',
  bind(args) {
    if (args.length % 2 === 1) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', 'map takes an even number of arguments');
    const [key, value] = [0, 1].map((side) => commonType(args.filter((_, i) => i % 2 === side)));
    if (key !== withoutNull(key)) fail('BAD_ARGUMENTS', 'The keys of a map cannot be Nullable');
    return {
      type: mapType(key, value),
      convert: args.map((_, i) => (i % 2 === 0 ? key : value)),
      run: (...values: Value[]) => Array.from({ length: values.length / 2 }, (_, i) => values.slice(i * 2, i * 2 + 2)),
    };
  },
};

/** The most elements that one array may have: a JavaScript array of more would exhaust the heap. */
export const MAX_ARRAY_LENGTH = 30_000_000;

const range: ScalarFunction = {
  name: 'range',
  description: 'The integers from a start (or 0) up to an end, by a step (or 1).',
  example: ['SELECT range(2, 11, 4)', '[2,6,10]'],
  arity: [1, 3],
  bind(args, context) {
    for (const index of args.keys()) expectKind(context, args, index, 'Int');
    const element = commonType(args);
    const toValue = usesBigInt(element) ? BigInt : Number;
    return {
      type: arrayType(element),
      canThrow: true,
      run(...given: Numeric[]) {
        const [start, end, step = 1n] = (given.length === 1 ? [0, ...given] : given).map(BigInt);
        if (step === 0n) fail('ARGUMENT_OUT_OF_BOUND', 'The step of range cannot be zero');
        const length = Math.max(0, Number((end - start + step + (step > 0n ? -1n : 1n)) / step));
        if (length > MAX_ARRAY_LENGTH)
          fail('ARGUMENT_OUT_OF_BOUND', `range would have ${length} elements; the limit is ${MAX_ARRAY_LENGTH}`);
        return Array.from({ length }, (_, i) => toValue(start + BigInt(i) * step));
      },
      emit(g, [end]) {
        // The elements of range(n) are their own positions, so no array is made.
        if (args.length > 1 || end.form !== 'number' || !end.range || end.range.max > MAX_ARRAY_LENGTH)
          return undefined;
        const within = { min: 0, max: Math.max(end.range.max - 1, 0) };
        const length = g.const('end', js`Math.max(${end.value}, 0)`);
        return {
          type: arrayType(element),
          form: 'list',
          start: js`0`,
          end: length,
          element: (at) => numberOperand(g, element, at, within),
        };
      },
    };
  },
};

export const CONSTRUCTORS = [array, tuple, map, range];
