/** Reading one element of an array, tuple or map. */
import { choose } from '../../fragments/choose.ts';
import { js } from '../../fragments/code.ts';
import { asFields, asList, constantOperand } from '../../fragments/forms.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import {
  type ArrayType,
  arrayType,
  canBeNullable,
  type DataType,
  type MapType,
  nullable,
  type TupleType,
  UINT8,
  withoutLowCardinality,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import { selfConverting } from '../comparison/comparer.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { withoutNulls } from '../resolve.ts';

type List = readonly Value[];

/** Tests values of `element` for equality with the argument, where NULL equals NULL. */
export function matcher(element: DataType, wanted: Argument, context: BindContext): (a: Value, b: Value) => boolean {
  const { order } = selfConverting(
    [{ type: withoutLowCardinality(withoutNull(element)) }, withoutNulls(wanted)],
    context,
  );
  return (a, b) => (a === null || b === null ? a === b : order(a, b) === 0);
}

function bindLookup({ key, value }: MapType, args: readonly Argument[], context: BindContext): StrictBinding {
  const matches = matcher(key, args[1], context);
  const missing = defaultValue(value);
  return {
    type: withoutLowCardinality(value),
    run(pairs: readonly List[], wanted: Value) {
      const pair = pairs.find(([candidate]) => matches(candidate, wanted));
      return pair ? pair[1] : missing;
    },
  };
}

function bindIndex({ element }: ArrayType): StrictBinding {
  const type = withoutLowCardinality(element);
  const missing = defaultValue(type);
  return {
    type,
    cheap: true,
    run(list: List, index: Numeric) {
      const at = index > 0 ? Number(index) - 1 : list.length + Number(index);
      return at >= 0 && at < list.length ? list[at] : missing;
    },
    emit(g, [array, index]) {
      if (index.form !== 'number') return undefined;
      const { start, end, element } = asList(g, array);
      const at = g.const('at', js`${index.value} > 0 ? ${start} + ${index.value} - 1 : ${end} + ${index.value}`);
      const inside = { test: () => js`${at} >= ${start} && ${at} < ${end}`, value: () => element(at) };
      return choose(g, type, [inside], () => constantOperand(g, type, missing));
    },
  };
}

const arrayElement: ScalarFunction = {
  name: 'arrayElement',
  description:
    "An array's element, counted from 1 or back from -1, or a map's value; the default if there is none. The form `a[i]`.",
  example: ['SELECT [10, 20, 30][-1]', '30'],
  arity: [2, 2],
  exactType: true,
  bind(args, context) {
    const container = expectKind(context, args, 0, 'Array', 'Map');
    if (container.kind === 'Map') return bindLookup(container, args, context);
    expectKind(context, args, 1, 'Int');
    return bindIndex(container);
  },
};

function fieldIndex({ elements, names = [], name }: TupleType, which: Value, optional: boolean): number {
  const index = typeof which === 'string' ? names.indexOf(decodeUtf8(which)) : Number(which) - 1;
  if ((index >= 0 && index < elements.length) || optional) return index < elements.length ? index : -1;
  if (typeof which !== 'string') return fail('NOT_FOUND_COLUMN_IN_BLOCK', `${name} has no element ${which}`);
  return fail('NOT_FOUND_COLUMN_IN_BLOCK', `${name} has no element '${decodeUtf8(which)}'${suggestion(which, names)}`);
}

const tupleElement: ScalarFunction = {
  name: 'tupleElement',
  description: "A tuple's element, by its number from 1 or its name. The form `t.1`.",
  example: ["SELECT (7, 'a').2", 'a'],
  arity: [2, 3],
  nulls: 'own',
  exactType: true,
  bind(args, context) {
    expectKind(context, args, 1, 'Int', 'String');
    const which = expectConstant(context, args, 1);
    const select = (from: DataType): StrictBinding => {
      if (from.kind === 'Array') {
        const { type, run } = select(from.element);
        return {
          type: arrayType(type),
          run: (list: readonly never[], ...rest) => list.map((item) => run(item, ...rest)),
        };
      }
      if (from.kind === 'Nullable') {
        const { type, run } = select(from.inner);
        const result = canBeNullable(type) ? nullable(type) : type;
        return {
          type: result,
          run: (item: never, ...rest) => (item === null ? defaultValue(result) : run(item, ...rest)),
        };
      }
      if (from.kind !== 'Tuple') return illegalArgument(context, args, 0, 'a tuple or an array of tuples');
      const index = fieldIndex(from, which, args.length === 3);
      if (index < 0) return { type: args[2].type, run: (_: never, __: never, fallback: Value) => fallback };
      return {
        type: from.elements[index],
        cheap: true,
        run: (tuple: List) => tuple[index],
        emit: (g, [tuple]) => asFields(g, tuple)[index],
      };
    };
    return select(args[0].type);
  },
};

const has: ScalarFunction = {
  name: 'has',
  description: 'Whether an array has the element, or a map the key.',
  example: ['SELECT has([1, 2], 2)', '1'],
  arity: [2, 2],
  nulls: 'own',
  exactType: true,
  bind(args, context) {
    const container = expectKind(context, args, 0, 'Array', 'Map');
    const matches = matcher(container.kind === 'Map' ? container.key : container.element, args[1], context);
    const keyOf = container.kind === 'Map' ? (pair: Value) => (pair as List)[0] : (element: Value) => element;
    return {
      type: UINT8,
      run: (list: List, wanted: Value) => Number(list.some((item) => matches(keyOf(item), wanted))),
    };
  },
};

export const ACCESSORS = [arrayElement, tupleElement, has];
