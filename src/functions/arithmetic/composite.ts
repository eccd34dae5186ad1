/** Arithmetic on tuples, arrays, addresses and mixed intervals, in terms of the operation on numbers. */
import { fail } from '../../runtime/errors.ts';
import {
  arrayType,
  type DataType,
  intType,
  isNumber,
  isTemporal,
  nullable,
  sameType,
  tupleType,
} from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { type List, mapAligned } from '../containers/aligned.ts';
import { conversion } from '../conversion/convert.ts';
import type { BindContext, ScalarFunction } from '../definition.ts';
import { plainImplementation, resolveFunction } from '../resolve.ts';

export interface Applied {
  readonly type: DataType;
  run(...values: Value[]): Value;
}

/** A function on plain values of these types, with the conversions and NULL handling that a call of it has. */
export function applyTo(definition: ScalarFunction, types: readonly DataType[], context: BindContext): Applied {
  const resolved = resolveFunction(
    definition,
    types.map((type) => ({ type })),
    context,
  );
  const wanted = types.map((type, i) => {
    const target = resolved.binding.convert?.[i];
    return target && type.kind === 'Nullable' ? nullable(target) : (target ?? type);
  });
  if (wanted.every((type, i) => sameType(type, types[i])))
    return { type: resolved.type, run: plainImplementation(resolved) };
  const converters = types.map((type, i) => conversion(type, wanted[i], context).run);
  const { type, run } = applyTo(definition, wanted, context);
  return { type, run: (...values) => run(...values.map((value, i) => converters[i](value))) };
}

/** What a rule makes of the arguments' types, if it applies to them. `apply` binds the operation itself to other types. */
export type Rule = (
  types: readonly DataType[],
  apply: (...types: DataType[]) => Applied,
  context: BindContext,
) => Applied | undefined;

/** The operation on each field of the tuples, with any other argument repeated. */
export const fieldWise = (...[types, apply, { name }]: Parameters<Rule>): Applied => {
  const sizes = new Set(types.flatMap((type) => (type.kind === 'Tuple' ? [type.elements.length] : [])));
  if (sizes.size > 1) fail('ILLEGAL_TYPE_OF_ARGUMENT', `The tuples given to ${name} have different sizes`);
  const fields = Array.from({ length: [...sizes][0] }, (_, i) =>
    apply(...types.map((type) => (type.kind === 'Tuple' ? type.elements[i] : type))),
  );
  return {
    type: tupleType(fields.map(({ type }) => type)),
    run: (...values) =>
      fields.map(({ run }, i) =>
        run(...values.map((value, n) => (types[n].kind === 'Tuple' ? (value as List)[i] : value))),
      ),
  };
};

/** Tuples field by field, and two arrays element by element. */
export const ALIGNED: Rule = (types, apply, context) => {
  if (types.every((type) => type.kind === 'Tuple')) return fieldWise(types, apply, context);
  if (types.length < 2 || !types.every((type) => type.kind === 'Array')) return undefined;
  const { type, run } = apply(...types.map(({ element }) => element));
  return { type: arrayType(type), run: (...lists) => mapAligned(context.name, lists as List[], run) };
};

/** A tuple and then a number, or an array and a number in either order. */
export const SCALED: Rule = (types, apply, context) => {
  const [left, right] = types;
  if (left.kind === 'Tuple' && isNumber(right)) return fieldWise(types, apply, context);
  if (left.kind === 'Array' && isNumber(right)) {
    const { type, run } = apply(left.element, right);
    return { type: arrayType(type), run: (list, x) => (list as List).map((item) => run(item, x)) };
  }
  if (!isNumber(left) || right.kind !== 'Array') return undefined;
  const { type, run } = apply(left, right.element);
  return { type: arrayType(type), run: (x, list) => (list as List).map((item) => run(x, item)) };
};

/** Applies `apply` to a first value and each field of a tuple in turn. */
function folding(first: DataType, fields: readonly DataType[], apply: (...types: DataType[]) => Applied): Applied {
  const steps: Applied[] = [];
  for (const field of fields) steps.push(apply(steps.at(-1)?.type ?? first, field));
  return {
    type: steps.at(-1)?.type ?? first,
    run: (start, tuple) => steps.reduce((value, { run }, i) => run(value, (tuple as List)[i]), start),
  };
}

/** A number times a tuple, and the dot product of two tuples. */
export function tupleProducts(plus: ScalarFunction): Rule {
  return (types, apply, context) => {
    const products =
      types[1].kind === 'Tuple' && (types[0].kind === 'Tuple' || isNumber(types[0]))
        ? fieldWise(types, apply, context)
        : undefined;
    if (types[0].kind !== 'Tuple' || products?.type.kind !== 'Tuple') return products;
    const [first, ...rest] = products.type.elements;
    if (!first) return undefined;
    const sum = folding(first, rest, (...pair) => applyTo(plus, pair, context));
    return {
      type: sum.type,
      run(a, b) {
        const [head, ...tail] = products.run(a, b) as List;
        return sum.run(head, tail);
      },
    };
  };
}

/** Intervals of different units add up to a tuple of them, which moves a date by each in turn. */
export function intervalSums(sign: 1n | -1n): Rule {
  return ([left, right], apply) => {
    if (isTemporal(left) && right.kind === 'Tuple') return folding(left, right.elements, apply);
    const parts = left.kind === 'Tuple' ? left.elements : [left];
    const listed = (value: Value) => (left.kind === 'Tuple' ? (value as List) : [value]);
    if (!parts.every(({ kind }) => kind === 'Interval')) return undefined;
    if (sign > 0 && left.kind === 'Tuple' && isTemporal(right)) {
      const { type, run } = folding(right, parts, apply);
      return { type, run: (tuple, date) => run(date, tuple) };
    }
    if (right.kind !== 'Interval' || sameType(left, right)) return undefined;
    if (parts.at(-1)?.name !== right.name) {
      return {
        type: tupleType([...parts, right]),
        run: (a, b) => [...listed(a), BigInt.asIntN(64, sign * (b as bigint))],
      };
    }
    const { run } = apply(right, right);
    return { type: tupleType(parts), run: (a, b) => listed(a).with(-1, run(listed(a)[parts.length - 1], b)) };
  };
}

const isAddress = ({ kind }: DataType): boolean => kind === 'IPv4' || kind === 'IPv6';

/** The operation with more rules, which are tried first. Among integers, an address counts as the one that it stores. */
export function extended(operation: ScalarFunction, ...rules: readonly Rule[]): ScalarFunction {
  const whole: ScalarFunction = {
    ...operation,
    bind(args, context) {
      const types = args.map(({ type }) => type);
      if (
        types.length === 2 &&
        types.some(isAddress) &&
        types.every((type) => isAddress(type) || type.kind === 'Int')
      ) {
        const convert = types.map((type) => (isAddress(type) ? intType(type.kind === 'IPv4' ? 32 : 128, false) : type));
        return {
          ...operation.bind(
            args.map((arg, i) => ({ ...arg, type: convert[i] })),
            context,
          ),
          convert,
        };
      }
      for (const rule of rules) {
        const applied = rule(types, (...inner) => applyTo(whole, inner, context), context);
        if (applied) return { ...applied, canThrow: true };
      }
      return operation.bind(args, context);
    },
  };
  return whole;
}
