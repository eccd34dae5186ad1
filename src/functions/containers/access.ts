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
} from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import type { List } from './aligned.ts';
import { emitSearch } from './loops.ts';
import { matcher } from './matcher.ts';

function bindLookup({ key, value: type }: MapType, args: readonly Argument[], context: BindContext): StrictBinding {
  const { matches, emit } = matcher(key, args[1], context);
  const missing = defaultValue(type);
  return {
    type,
    run(pairs: readonly List[], wanted: Value) {
      const pair = pairs.find(([candidate]) => matches(candidate, wanted));
      return pair ? pair[1] : missing;
    },
    emit(g, [map, wanted]) {
      if (!emit) return undefined;
      const list = asList(g, map);
      const at = emitSearch(g, list, 'first', (position) => emit(g, asFields(g, list.element(position))[0], wanted));
      const present = { test: () => js`${at} >= 0`, value: () => asFields(g, list.element(at))[1] };
      return choose(g, type, [present], () => constantOperand(g, type, missing));
    },
  };
}

function bindIndex({ element: type }: ArrayType): StrictBinding {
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
  const index =
    typeof which === 'string'
      ? names.indexOf(decodeUtf8(which))
      : Number(which) + (Number(which) < 0 ? elements.length : -1);
  if ((index >= 0 && index < elements.length) || optional) return index < elements.length ? index : -1;
  if (typeof which !== 'string') return fail('ARGUMENT_OUT_OF_BOUND', `${name} has no element ${which}`);
  return fail('NOT_FOUND_COLUMN_IN_BLOCK', `${name} has no element '${decodeUtf8(which)}'${suggestion(which, names)}`);
}

const tupleElement: ScalarFunction = {
  name: 'tupleElement',
  description: "A tuple's element, by its name or its number, from 1 or back from -1. The form `t.1`.",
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
    return select(args[0].declared ?? args[0].type);
  },
};

export const ACCESSORS = [arrayElement, tupleElement];
