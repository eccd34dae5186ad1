/** Plain values as JavaScript ones. Each kind has a maker of its own, so that an artefact holds only those that it uses. */

import { decodeUtf8 } from '../bytes.ts';
import { fail } from '../errors.ts';
import { formatTime } from '../text/time-of-day.ts';
import { formatDecimal } from '../text/write.ts';
import type { Value } from '../types/value.ts';

export { bytesOf, decodeUtf8 } from '../bytes.ts';
export { formatIPv4, formatIPv6, formatUuid } from '../text/addresses.ts';

export type Presenter = (value: never) => unknown;
type List = readonly never[];

export const asItIs = (value: Value): unknown => value;
export const asNull = (): null => null;
export const asBoolean = (value: number): boolean => value !== 0;
export const asDigits = (value: bigint): string => String(value);

export function asExactNumber(value: bigint): number {
  if (Number.isSafeInteger(Number(value))) return Number(value);
  return fail(
    'VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE',
    `${value} would lose digits as a number: use int64: 'bigint' or 'string'`,
  );
}

export const presentTime = (unitMs: number) => (count: number) => new Date(count * unitMs);

export function presentTicks(scale: number): Presenter {
  const unit = 10n ** BigInt(scale);
  return (ticks: bigint) => new Date(Number((ticks * 1000n - (ticks < 0n ? unit - 1n : 0n)) / unit));
}

export const presentDecimal = (scale: number) => (value: bigint) => formatDecimal(value, scale);

export const presentTimeOfDay = (scale: number) => (ticks: number | bigint) => formatTime(ticks, scale);

export function presentMember(members: readonly (readonly [string, number])[]): Presenter {
  const names = new Map(members.map(([name, number]) => [number, decodeUtf8(name)]));
  return (value: number) => names.get(value) ?? fail('UNKNOWN_ELEMENT_OF_ENUM', `The Enum has no member ${value}`);
}

export const presentNull = (inner: Presenter) => (value: never) => (value === null ? null : inner(value));
export const presentArray = (element: Presenter) => (values: List) => values.map((value) => element(value));

export const presentMap = (key: Presenter, value: Presenter) => (pairs: readonly List[]) =>
  new Map(pairs.map((pair) => [key(pair[0]), value(pair[1])]));

/** Makes plain objects with these keys. Defining each makes `__proto__` a key like any other. */
export function objectMaker(
  names: readonly string[],
): (valueAt: (index: number) => unknown) => Record<string, unknown> {
  const template = Object.fromEntries(names.map((name) => [name, null]));
  return (valueAt) => {
    const object: Record<string, unknown> = { ...template };
    for (let i = 0; i < names.length; i++) object[names[i]] = valueAt(i);
    return object;
  };
}

/** With names, as an object. */
export function presentTuple(names: readonly string[] | undefined, ...fields: readonly Presenter[]): Presenter {
  if (!names) return (values: List) => values.map((value, i) => fields[i](value));
  const makeObject = objectMaker(names);
  return (values: List) => makeObject((i) => fields[i](values[i]));
}
