/** Conversions that never change a value. */

import { MillraceError } from '../../runtime/errors.ts';
import {
  type DataType,
  isTemporal,
  isText,
  withoutLowCardinality,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { narrowerTo } from '../../runtime/types/floats.ts';
import { integerLimits, integerShape, integerWrapper } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { type Numeric, scaleOf } from '../arithmetic/numeric.ts';
import type { QueryContext } from '../definition.ts';
import { elementOf, tupleSources } from './containers.ts';
import { type Attempt, cannotConvert } from './conversion.ts';
import { scalarConversion } from './scalars.ts';
import { textAttempt } from './text.ts';

/** Gives undefined in place of a conversion's error. */
export function catching(run: (value: Value) => Value): Attempt {
  return (value) => {
    try {
      return run(value);
    } catch (error) {
      if (error instanceof MillraceError) return undefined;
      throw error;
    }
  };
}

/** The number times ten to the power of `scale`, if that is whole. A fraction stands for its shortest digits. */
function scaledExactly(value: Numeric, ownScale: number, scale: number): bigint | undefined {
  if (typeof value === 'number' && !Number.isInteger(value)) {
    if (!Number.isFinite(value) || scale === 0) return undefined;
    const [mantissa, exponent] = value.toExponential().split('e');
    const [digit, fraction = ''] = mantissa.split('.');
    return scaledExactly(BigInt(digit + fraction), fraction.length - Number(exponent), scale);
  }
  if (scale >= ownScale) return BigInt(value) * 10n ** BigInt(scale - ownScale);
  const divisor = 10n ** BigInt(ownScale - scale);
  return BigInt(value) % divisor === 0n ? BigInt(value) / divisor : undefined;
}

/** Between types whose values are numbers. A date or time counts as the number that it stores. */
export function exactNumber(from: DataType, to: DataType): Attempt {
  const ownScale = scaleOf(from);
  if (to.kind === 'Float') {
    return (value) => {
      const nearest = ownScale === 0 ? Number(value) : Number(`${value}e-${ownScale}`);
      const float = narrowerTo(to)(nearest);
      if (typeof value === 'number') return Object.is(float, value) ? float : undefined;
      return scaledExactly(float, 0, ownScale) === value ? float : undefined;
    };
  }
  const shape = integerShape(to) ?? cannotConvert(from, to);
  const [min, max] = to.kind === 'Int' && to.bool ? [0n, 1n] : integerLimits(shape);
  const [scale, wrap] = [scaleOf(to), integerWrapper(to)];
  return (value) => {
    const scaled = scaledExactly(value as Numeric, ownScale, scale);
    return scaled !== undefined && scaled >= min && scaled <= max ? wrap(scaled) : undefined;
  };
}

function exactScalar(from: DataType, to: DataType, context: QueryContext): Attempt {
  if (isText(from) && to.kind !== 'String') return textAttempt(from, to, context, 'reject');
  const forward = catching(scalarConversion(from, to, context).run);
  if (isTemporal(from) ? isTemporal(to) : from.kind === 'Interval' && to.kind === 'Interval') {
    const back = catching(scalarConversion(to, from, context).run);
    return (value) => {
      const result = forward(value);
      return result !== undefined && back(result) === value ? result : undefined;
    };
  }
  const isAddress = [from, to].some(({ kind }) => kind === 'UUID' || kind === 'IPv6');
  if (isAddress || isText(to)) return forward;
  const exact = exactNumber(from, to);
  if (to.kind !== 'Enum') return exact;
  return (value) => (exact(value) === undefined ? undefined : forward(value));
}

function allDefined(items: readonly (Value | undefined)[]): Value | undefined {
  return items.includes(undefined) ? undefined : (items as readonly Value[]);
}

/** Gives undefined for a value that the other type cannot hold exactly, or for text that does not parse. */
export function exactConversion(from: DataType, to: DataType, context: QueryContext): Attempt {
  if (withoutLowCardinality(from).name === withoutLowCardinality(to).name || from.kind === 'Nothing')
    return (value) => value;
  if (from.kind === 'Nullable' || to.kind === 'Nullable') {
    const inner = exactConversion(withoutNull(from), withoutNull(to), context);
    const ofNull = to.kind === 'Nullable' ? null : undefined;
    return (value) => (value === null ? ofNull : inner(value));
  }
  if (to.kind === 'Nothing') return () => undefined;
  if (from.kind === 'Tuple' && to.kind === 'Tuple') {
    const sources = tupleSources({ ...from, names: undefined }, to);
    const parts = sources.map((i) => exactConversion(from.elements[i], to.elements[i], context));
    return (tuple) => allDefined(parts.map((part, i) => part((tuple as readonly Value[])[i])));
  }
  if ((from.kind === 'Array' || from.kind === 'Map') && (to.kind === 'Array' || to.kind === 'Map')) {
    const element = exactConversion(elementOf(from), elementOf(to), context);
    return (list) => allDefined((list as readonly Value[]).map((item) => element(item)));
  }
  return exactScalar(from, to, context);
}
