import { byteString, encodeUtf8 } from '../../runtime/bytes.ts';
import { plainReader } from '../../runtime/text/read.ts';
import { type DataType, isBytes } from '../../runtime/types/data-type.ts';
import { integerLimits, integerShape, integerWrapper } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';

function allDefined(values: readonly (Value | undefined)[]): Value | undefined {
  return values.includes(undefined) ? undefined : (values as readonly Value[]);
}

/** A whole number as a value of an integer type, if it fits. */
function fitted(whole: bigint, type: DataType): Value | undefined {
  const shape = integerShape(type);
  if (!shape) return undefined;
  const [min, max] = integerLimits(shape);
  return whole >= min && whole <= max ? integerWrapper(type)(whole) : undefined;
}

/** A Date stands for its instant, or for its day in UTC. */
function fromDate(milliseconds: number, type: DataType): Value | undefined {
  if (Number.isNaN(milliseconds)) return undefined;
  if (type.kind === 'Date' || type.kind === 'Date32')
    return fitted(BigInt(Math.floor(milliseconds / 86_400_000)), type);
  if (type.kind === 'DateTime') return fitted(BigInt(Math.floor(milliseconds / 1000)), type);
  if (type.kind !== 'DateTime64') return undefined;
  const ticks = Math.floor(milliseconds / 10 ** Math.max(3 - type.scale, 0));
  return fitted(BigInt(ticks) * 10n ** BigInt(Math.max(type.scale - 3, 0)), type);
}

function fromNumber(number: number | bigint, type: DataType, timeZone: string): Value | undefined {
  if (type.kind === 'Float') return type.bits === 32 ? Math.fround(Number(number)) : Number(number);
  if (type.kind === 'Decimal' || type.kind === 'DateTime64') return plainReader(type, timeZone)(String(number));
  if (type.kind === 'Enum') return type.members.find(([, member]) => member === Number(number))?.[1];
  return typeof number === 'bigint' || Number.isSafeInteger(number) ? fitted(BigInt(number), type) : undefined;
}

/** A JavaScript value as a plain value of the type; undefined if it is not one. A string is read as the type's text. */
export function fromJavaScript(given: unknown, type: DataType, timeZone: string): Value | undefined {
  if (type.kind === 'Nullable')
    return given === null || given === undefined ? null : fromJavaScript(given, type.inner, timeZone);
  if (given instanceof Uint8Array && isBytes(type)) return plainReader(type, timeZone)(byteString(given));
  if (typeof given === 'string') {
    if (type.kind === 'Int' && /^[+-]?\d+$/.test(given)) return fitted(BigInt(given), type);
    return plainReader(type, timeZone)(encodeUtf8(given));
  }
  if (typeof given === 'boolean') return type.kind === 'Int' ? fitted(BigInt(given), type) : undefined;
  if (typeof given === 'number' || typeof given === 'bigint') return fromNumber(given, type, timeZone);
  if (given instanceof Date) return fromDate(given.getTime(), type);
  if (typeof given !== 'object' || given === null) return undefined;

  const items = Symbol.iterator in given ? [...(given as Iterable<unknown>)] : undefined;
  if (type.kind === 'Array' || type.kind === 'Map') {
    const elements = items ?? (type.kind === 'Map' ? Object.entries(given) : undefined);
    return elements && allDefined(elements.map((element) => fromJavaScript(element, type.element, timeZone)));
  }
  if (type.kind !== 'Tuple') return undefined;
  const named = new Map(Object.entries(given));
  const fields = items ?? type.names?.map((name) => named.get(name));
  if (fields?.length !== type.elements.length) return undefined;
  return allDefined(type.elements.map((element, i) => fromJavaScript(fields[i], element, timeZone)));
}
