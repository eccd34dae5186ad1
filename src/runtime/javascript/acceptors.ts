/** JavaScript values as plain ones. Each kind has a maker of its own, so that an artefact holds only those that it uses. */

import { byteString, encodeUtf8 } from '../bytes.ts';
import { parseIPv4 } from '../text/addresses.ts';
import { parseDecimal } from '../text/read-number.ts';
import { parseTime, parseTime64 } from '../text/time-of-day.ts';
import type { TimeZone } from '../time/zone.ts';
import { toBFloat16 } from '../types/floats.ts';
import type { Value } from '../types/value.ts';

export { parseIPv6, parseUuid } from '../text/addresses.ts';
export { timeZone } from '../time/zone.ts';

/** Gives undefined for what does not fit. */
export type Acceptor = (given: unknown) => Value | undefined;

export const acceptNothing = (): Acceptor => () => undefined;

export const acceptNull =
  (inner: Acceptor): Acceptor =>
  (given) =>
    given === null || given === undefined ? null : inner(given);

export function acceptInteger(min: number, max: number): Acceptor {
  return (given) => {
    const number = typeof given === 'bigint' || typeof given === 'boolean' ? Number(given) : given;
    return Number.isInteger(number) && (number as number) >= min && (number as number) <= max
      ? (number as number) + 0
      : undefined;
  };
}

/** A number must not have lost digits, and a string is digits. */
export function acceptWide(min: bigint, max: bigint): Acceptor {
  return (given) => {
    const isWhole = typeof given === 'string' ? /^[+-]?\d+$/.test(given) : Number.isSafeInteger(given);
    const whole = isWhole || typeof given === 'boolean' ? BigInt(given as number) : given;
    return typeof whole === 'bigint' && whole >= min && whole <= max ? whole : undefined;
  };
}

export function acceptFloat(bits: number): Acceptor {
  return (given) => {
    if (typeof given !== 'number' && typeof given !== 'bigint') return undefined;
    return bits === 32 ? Math.fround(Number(given)) : Number(given);
  };
}

export function acceptBFloat16(): Acceptor {
  return (given) => (typeof given === 'number' || typeof given === 'bigint' ? toBFloat16(Number(given)) : undefined);
}

/** With a scale, it is for a Time64. */
export function acceptTimeOfDay(scale?: number): Acceptor {
  return (given) =>
    typeof given !== 'string' ? undefined : scale === undefined ? parseTime(given) : parseTime64(given, scale);
}

export function acceptDecimal(precision: number, scale: number): Acceptor {
  return (given) =>
    /^(string|number|bigint)$/.test(typeof given) ? parseDecimal(String(given), precision, scale) : undefined;
}

/** With a length, a shorter string is padded to it. */
export function acceptText(length?: number): Acceptor {
  return (given) => {
    const text = typeof given === 'string' ? encodeUtf8(given) : given instanceof Uint8Array && byteString(given);
    if (text === false || text.length > (length ?? Infinity)) return undefined;
    return length === undefined ? text : text.padEnd(length, '\0');
  };
}

/** Text, or sixteen bytes in the order of its hex digits. `separator` goes between each four of those. */
export function acceptAddress(parse: (text: string) => Value | undefined, separator: string): Acceptor {
  return (given) => {
    if (typeof given === 'string') return parse(given);
    if (!(given instanceof Uint8Array) || given.length !== 16) return undefined;
    const digits = Array.from(given, (byte) => byte.toString(16).padStart(2, '0')).join('');
    return parse(digits.replace(/....(?!$)/g, `$&${separator}`));
  };
}

export function acceptIPv4(): Acceptor {
  const accept = acceptInteger(0, 2 ** 32 - 1);
  return (given) => (typeof given === 'string' ? parseIPv4(given) : accept(given));
}

export function acceptMember(members: readonly (readonly [string, number])[]): Acceptor {
  const numbers = new Map<unknown, number>(members.flatMap((member) => [member, [member[1], member[1]] as const]));
  return (given) => numbers.get(typeof given === 'string' ? encodeUtf8(given) : given);
}

const ISO_TIME = /^(\d{4}-\d\d-(\d\d))(?:[ T](\d\d:\d\d(?::\d\d)?)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?)?$/;

/** Of a Date or of ISO 8601 text: the seconds since 1970, NaN if it is neither, and the digits of the fraction. */
function instantOf(given: unknown, zone?: TimeZone): readonly [seconds: number, fraction: string] {
  if (given instanceof Date) return [Math.floor(+given / 1000), String(given.getUTCMilliseconds()).padStart(3, '0')];
  const [, date, day, time = '00:00', fraction = '', offset] =
    (typeof given === 'string' && ISO_TIME.exec(given)) || [];
  // Date.parse runs on past the end of a short month.
  if (new Date(`${date}T00:00Z`).getUTCDate() !== Number(day)) return [Number.NaN, ''];
  const seconds = Date.parse(`${date}T${time}${offset ?? 'Z'}`) / 1000;
  return [zone && !offset && !Number.isNaN(seconds) ? zone.toUtc(seconds) : seconds, fraction];
}

/** For a count of days or of seconds, which a number is too. `zone` is that of a text without an offset, if not UTC. */
export function acceptTime(unitSeconds: number, min: number, max: number, zone?: TimeZone): Acceptor {
  const accept = acceptInteger(min, max);
  return (given) => {
    if (typeof given === 'number' || typeof given === 'bigint') return accept(given);
    return accept(Math.floor((given instanceof Date ? +given / 1000 : instantOf(given, zone)[0]) / unitSeconds));
  };
}

/** A number is refused: it could be meant as seconds or as milliseconds. */
export function acceptTicks(scale: number, zone?: TimeZone): Acceptor {
  const perSecond = 10n ** BigInt(scale);
  return (given) => {
    const [seconds, fraction] = instantOf(given, zone);
    if (Number.isNaN(seconds)) return undefined;
    const ticks = BigInt(seconds) * perSecond + BigInt(fraction.slice(0, scale).padEnd(scale, '0'));
    return ticks === BigInt.asIntN(64, ticks) ? ticks : undefined;
  };
}

const isObject = (given: unknown): given is object => typeof given === 'object' && given !== null;
const itemsOf = (given: object) => (Symbol.iterator in given ? [...(given as Iterable<unknown>)] : undefined);
const allDefined = (values: readonly (Value | undefined)[]) =>
  values.includes(undefined) ? undefined : (values as readonly Value[]);

/** Any iterable. For a map, also an object's entries. */
export function acceptList(element: Acceptor, isMap: boolean): Acceptor {
  return (given) => {
    const items = isObject(given) && (itemsOf(given) ?? (isMap && Object.entries(given)));
    return items ? allDefined(items.map((item) => element(item))) : undefined;
  };
}

/** An iterable of the fields, or an object of them by name. */
export function acceptTuple(names: readonly string[], ...fields: readonly Acceptor[]): Acceptor {
  return (given) => {
    if (!isObject(given)) return undefined;
    const items =
      itemsOf(given) ?? names.map((name) => (Object.hasOwn(given, name) ? Reflect.get(given, name) : undefined));
    return items.length === fields.length ? allDefined(fields.map((field, i) => field(items[i]))) : undefined;
  };
}
