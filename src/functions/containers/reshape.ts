/** Cutting, joining and resizing arrays. */
import { type Code, js } from '../../fragments/code.ts';
import { asList } from '../../fragments/forms.ts';
import { arrayType, type DataType, NULL_TYPE, withoutNull } from '../../runtime/types/data-type.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { isOnlyNull } from '../resolve.ts';
import { elementTypes, type List } from './aligned.ts';
import { repeated } from './construct.ts';

/** For a function that takes NULL as an element or a bound, but gives NULL for a NULL array. */
function ofArray(
  bind: (element: DataType, args: readonly Argument[], context: BindContext) => StrictBinding,
): Pick<ScalarFunction, 'nulls' | 'bind'> {
  return {
    nulls: 'own',
    bind: (args, context) =>
      isOnlyNull(args[0].type)
        ? { type: NULL_TYPE, constant: null, run: () => null }
        : bind(expectKind(context, args, 0, 'Array').element, args, context),
  };
}

const arrayConcat: ScalarFunction = {
  name: 'arrayConcat',
  description: 'The elements of all the arrays, as their common type.',
  example: ['SELECT arrayConcat([1], [2, 3])', '[1,2,3]'],
  arity: [1, Infinity],
  bind(args, context) {
    const type = arrayType(supertype(elementTypes(context, args)));
    return { type, convert: args.map(() => type), run: (...lists: List[]) => ([] as Value[]).concat(...lists) };
  },
};

const arraySlice: ScalarFunction = {
  name: 'arraySlice',
  description:
    'The elements from a position, counted from 1 or back from -1; a negative length leaves that many off the end.',
  example: ['SELECT arraySlice([1, 2, 3, 4], 2, 2), arraySlice([1, 2, 3, 4], -3, -1)', '[2,3]\t[2,3]'],
  arity: [2, 3],
  ...ofArray((element, args, context) => {
    for (const [index, { type }] of args.entries()) {
      if (index > 0 && !/^(Int|Nothing)$/.test(withoutNull(type).kind))
        illegalArgument(context, args, index, 'an integer');
    }
    return {
      type: arrayType(element),
      run(list: List, position: Numeric | null, count: Numeric | null = null) {
        const [offset, length] = [Number(position ?? 1), Number(count ?? Infinity)];
        if (offset === 0) return [];
        const from = offset > 0 ? offset - 1 : list.length + offset;
        return list.slice(Math.max(from, 0), Math.max(length < 0 ? list.length + length : from + length, 0));
      },
    };
  }),
};

const arrayReverse: ScalarFunction = {
  name: 'arrayReverse',
  description: 'The elements from last to first.',
  example: ['SELECT arrayReverse([1, 2, 3])', '[3,2,1]'],
  arity: [1, 1],
  bind(args, context) {
    const type = expectKind(context, args, 0, 'Array');
    return {
      type,
      run: (list: List) => list.toReversed(),
      emit(g, [array]) {
        const { start, end, element } = asList(g, array);
        return {
          type,
          form: 'list',
          start,
          end,
          element: (at: Code) => element(g.const('at', js`${start} + ${end} - 1 - ${at}`)),
        };
      },
    };
  },
};

const arrayFlatten: ScalarFunction = {
  name: 'arrayFlatten',
  aliases: ['flatten'],
  description: 'The innermost elements of nested arrays, as one array.',
  example: ['SELECT arrayFlatten([[[1]], [[2], [3]]])', '[1,2,3]'],
  arity: [1, 1],
  bind(args, context) {
    let [type, depth] = [expectKind(context, args, 0, 'Array'), 0];
    for (; type.element.kind === 'Array'; depth++) type = type.element;
    return { type, run: (list: readonly unknown[]) => list.flat(depth) as List };
  },
};

function pushing(end: 'Back' | 'Front', output: string): ScalarFunction {
  return {
    name: `arrayPush${end}`,
    description: `The array with one more element at its ${end.toLowerCase()}.`,
    example: [`SELECT arrayPush${end}([1, 2], 9)`, output],
    arity: [2, 2],
    ...ofArray((element, args) => {
      const type = arrayType(supertype([element, args[1].type]));
      return {
        type,
        convert: [type, type.element],
        run: (list: List, item: Value) => (end === 'Back' ? [...list, item] : [item, ...list]),
      };
    }),
  };
}

function popping(side: 'Back' | 'Front', output: string): ScalarFunction {
  return {
    name: `arrayPop${side}`,
    description: `The array without the element at its ${side.toLowerCase()}.`,
    example: [`SELECT arrayPop${side}([1, 2, 3])`, output],
    arity: [1, 1],
    bind(args, context) {
      const type = expectKind(context, args, 0, 'Array');
      return {
        type,
        cheap: true,
        run: (list: List) => (side === 'Back' ? list.slice(0, -1) : list.slice(1)),
        emit(g, [array]) {
          const { start, end, element } = asList(g, array);
          if (side === 'Back')
            return { type, form: 'list', start, end: g.const('end', js`Math.max(${end} - 1, ${start})`), element };
          return { type, form: 'list', start: g.const('start', js`Math.min(${start} + 1, ${end})`), end, element };
        },
      };
    },
  };
}

const arrayResize: ScalarFunction = {
  name: 'arrayResize',
  description: 'The array cut or padded to a length: at its back, or if the length is negative at its front.',
  example: ['SELECT arrayResize([1, 2], 3), arrayResize([1, 2], -3, 9)', '[1,2,0]\t[9,1,2]'],
  arity: [2, 3],
  ...ofArray((element, args, context) => {
    expectKind(context, args, 1, 'Int', 'Float');
    const type = arrayType(args.length > 2 ? supertype([element, args[2].type]) : element);
    return {
      type,
      canThrow: true,
      convert: [type, undefined, type.element],
      run(list: List, size: Numeric, filler: Value = defaultValue(type.element)) {
        const length = Math.abs(Math.trunc(Number(size)));
        if (length <= list.length) return size < 0 ? list.slice(list.length - length) : list.slice(0, length);
        const padding = repeated(filler, length - list.length);
        return size < 0 ? padding.concat(list) : list.concat(padding);
      },
    };
  }),
};

export const RESHAPERS = [
  arrayConcat,
  arraySlice,
  arrayReverse,
  arrayFlatten,
  arrayResize,
  pushing('Back', '[1,2,9]'),
  pushing('Front', '[9,1,2]'),
  popping('Back', '[1,2]'),
  popping('Front', '[2,3]'),
];
