import type { DataType } from './data-type.ts';
import { usesBigInt } from './integers.ts';

/**
 * A plain value, as the interpreter and every function's plain implementation see it.
 *
 * - number: integers to 32 bits, Bool, floats, Enum, IPv4, Date and Date32 (days), DateTime and Time (seconds)
 * - bigint: wider integers, Interval, UUID, IPv6, Decimal, DateTime64 and Time64 (scaled to whole numbers)
 * - string: String, FixedString and AggregateFunction, as byte strings
 * - array: Array, Tuple, and Map (as [key, value] pairs)
 *
 * An integer is never -0, and a Float32 is always rounded to one.
 */
export type Value = null | number | bigint | string | readonly Value[];

export function defaultValue(type: DataType): Value {
  switch (type.kind) {
    case 'Nullable':
      return null;
    case 'String':
    case 'AggregateFunction':
      return '';
    case 'FixedString':
      return '\0'.repeat(type.length);
    case 'Array':
    case 'Map':
      return [];
    case 'Tuple':
      return type.elements.map(defaultValue);
    case 'Enum':
      return type.members[0][1];
    default:
      return usesBigInt(type) ? 0n : 0;
  }
}

/**
 * Orders two values of one type. NULL and NaN go after everything else if `special` is 1 and before it
 * if -1, with NULL outermost.
 */
export function compareValues(a: Value, b: Value, special: 1 | -1 = 1): number {
  if (a === null || b === null) return a === b ? 0 : a === null ? special : -special;
  if (typeof a === 'object' && typeof b === 'object') {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = compareValues(a[i], b[i], special);
      if (order !== 0) return order;
    }
    return Math.sign(a.length - b.length);
  }
  if (a < b) return -1;
  if (a > b) return 1;
  return (Number(Number.isNaN(a)) - Number(Number.isNaN(b))) * special + 0;
}

/**
 * A key for a Map or Set, equal for two values of one type when GROUP BY would put them together:
 * NULL equals NULL and NaN equals NaN, but -0 differs from 0.
 */
export function identityKey(value: Value): null | number | bigint | string {
  if (value !== null && typeof value === 'object') return textKey(value);
  return Object.is(value, -0) ? '-0' : value;
}

function textKey(value: Value): string {
  if (typeof value === 'string') return `${value.length}'${value}`;
  if (value !== null && typeof value === 'object') return `[${value.map(textKey).join()}]`;
  return Object.is(value, -0) ? '-0' : String(value);
}
