/** Making arrays, tuples and maps. */
import { choose } from '../../fragments/choose.ts';
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { numberOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { fail } from '../../runtime/errors.ts';
import {
  type ArrayType,
  arrayType,
  DATE,
  DATETIME,
  type DataType,
  FLOAT32,
  FLOAT64,
  intType,
  mapType,
  STRING,
  tupleType,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { usesBigInt } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import { commonType } from '../common-type.ts';
import type { Argument, ScalarFunction } from '../definition.ts';

/** These functions keep the LowCardinality of what they are given. */
const asDeclared = (args: readonly Argument[]): Argument[] =>
  args.map((arg) => ({ ...arg, type: arg.declared ?? arg.type }));

/** Past this many elements, choosing among them costs more than making an array. */
const MOST_INLINE_ELEMENTS = 16;

/** The list of values that are already computed: an element is a choice among them. */
function emitLiteral(g: Emitter, type: ArrayType, values: readonly Operand[]): Operand | undefined {
  if (values.length === 0 || values.length > MOST_INLINE_ELEMENTS) return undefined;
  const element = (at: Code) => {
    const cases = values.slice(0, -1).map((value, i) => ({ test: () => js`${at} === ${i}`, value: () => value }));
    return choose(g, type.element, cases, () => values[values.length - 1]);
  };
  return { type, form: 'list', start: js`0`, end: js`${values.length}`, element };
}

const array: ScalarFunction = {
  name: 'array',
  anyCase: true,
  description: 'An array of the arguments, as their common type. The form `[a, b]`.',
  example: ['SELECT array(1, 2.5)', '[1,2.5]'],
  arity: [0, Infinity],
  nulls: 'own',
  bind(args) {
    const type = arrayType(commonType(asDeclared(args)));
    return {
      type,
      cheap: true,
      convert: args.map(() => type.element),
      run: (...values: Value[]) => values,
      emit: (g, values) => emitLiteral(g, type, values),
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
    const type = tupleType(asDeclared(args).map((arg) => arg.type));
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
    const [key, value] = [0, 1].map((side) => commonType(asDeclared(args).filter((_, i) => i % 2 === side)));
    if (key !== withoutNull(key)) fail('BAD_ARGUMENTS', 'The keys of a map cannot be Nullable');
    return {
      type: mapType(key, value),
      convert: args.map((_, i) => (i % 2 === 0 ? key : value)),
      run: (...values: Value[]) => Array.from({ length: values.length / 2 }, (_, i) => values.slice(i * 2, i * 2 + 2)),
    };
  },
};

/** The most elements that one array may have: a JavaScript array of more would exhaust the heap. */
const MAX_ARRAY_LENGTH = 30_000_000;

const range: ScalarFunction = {
  name: 'range',
  description: 'The integers from a start (or 0) up to an end, by a step (or 1).',
  example: ['SELECT range(2, 11, 4)', '[2,6,10]'],
  arity: [1, 3],
  bind(args, context) {
    for (const index of args.keys()) expectKind(context, args, index, 'Int', 'IPv4');
    const element = commonType(args.map((arg) => (arg.type.kind === 'IPv4' ? { type: intType(32, false) } : arg)));
    const most = Math.min(MAX_ARRAY_LENGTH, context.settings.function_range_max_elements_in_block);
    const toValue = usesBigInt(element) ? BigInt : Number;
    return {
      type: arrayType(element),
      canThrow: true,
      run(...given: Numeric[]) {
        const [start, end, step = 1n] = (given.length === 1 ? [0, ...given] : given).map(BigInt);
        if (step === 0n) fail('ARGUMENT_OUT_OF_BOUND', 'The step of range cannot be zero');
        const length = Math.max(0, Number((end - start + step + (step > 0n ? -1n : 1n)) / step));
        if (length > most) fail('ARGUMENT_OUT_OF_BOUND', `range would have ${length} elements; the limit is ${most}`);
        return Array.from({ length }, (_, i) => toValue(start + BigInt(i) * step));
      },
      emit(g, [end]) {
        // The elements of range(n) are their own positions, so no array is made.
        if (args.length > 1 || end.form !== 'number' || !end.range || end.range.max > most) return undefined;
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

export function checkArrayLength(count: number): void {
  if (count >= 0 && count <= MAX_ARRAY_LENGTH) return;
  fail('TOO_LARGE_ARRAY_SIZE', `An array cannot have ${count} elements; the limit is ${MAX_ARRAY_LENGTH}`);
}

export function repeated(value: Value, count: number): Value[] {
  checkArrayLength(count);
  return new Array<Value>(count).fill(value);
}

const arrayWithConstant: ScalarFunction = {
  name: 'arrayWithConstant',
  description: 'An array of so many copies of a value.',
  example: ["SELECT arrayWithConstant(2, 'a')", "['a','a']"],
  arity: [2, 2],
  nulls: 'own',
  bind(args, context) {
    expectKind(context, args, 0, 'Int', 'Float');
    return {
      type: arrayType(args[1].type),
      canThrow: true,
      run: (count: Numeric, value: Value) => repeated(value, Math.trunc(Number(count))),
    };
  },
};

function emptyArray(element: DataType): ScalarFunction {
  const name = `emptyArray${element.name}`;
  return {
    name,
    description: `An array of ${element.name} with no elements.`,
    example: [`SELECT toTypeName(${name}())`, `Array(${element.name})`],
    arity: [0, 0],
    bind: () => ({ type: arrayType(element), constant: [], run: () => [] }),
  };
}

const INTEGERS = ([8, 16, 32, 64] as const).flatMap((bits) => [intType(bits, true), intType(bits, false)]);

export const CONSTRUCTORS = [
  array,
  tuple,
  map,
  range,
  arrayWithConstant,
  ...[...INTEGERS, FLOAT32, FLOAT64, DATE, DATETIME, STRING].map(emptyArray),
];
