import { bytesOf, decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';

/** How integers of 64 bits and more arrive. */
export type Int64Mode = 'bigint' | 'number' | 'string';

type Converter = (value: never) => unknown;

function wideInteger(mode: Int64Mode): (value: bigint) => unknown {
  if (mode === 'bigint') return (value) => value;
  if (mode === 'string') return String;
  return (value) =>
    Number.isSafeInteger(Number(value))
      ? Number(value)
      : fail(
          'VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE',
          `${value} would lose digits as a number: use int64: 'bigint' or 'string'`,
        );
}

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

function converterFor(type: DataType, mode: Int64Mode): Converter {
  switch (type.kind) {
    case 'Nothing':
      return () => null;
    case 'Int':
      return type.bool ? (value: number) => value !== 0 : type.bits > 32 ? wideInteger(mode) : (value: number) => value;
    case 'Interval':
      return wideInteger(mode);
    case 'Float':
      return (value: number) => value;
    case 'String':
    case 'FixedString':
      return decodeUtf8;
    case 'AggregateFunction':
      return bytesOf;
    case 'Date':
    case 'Date32':
      return (days: number) => new Date(days * 86_400_000);
    case 'DateTime':
      return (seconds: number) => new Date(seconds * 1000);
    case 'DateTime64': {
      const unit = 10n ** BigInt(type.scale);
      return (ticks: bigint) => new Date(Number((ticks * 1000n - (ticks < 0n ? unit - 1n : 0n)) / unit));
    }
    case 'Decimal':
    case 'Enum':
    case 'UUID':
    case 'IPv4':
    case 'IPv6': {
      const write = plainWriter(type, 'UTC');
      return (value: Value) => decodeUtf8(write(value));
    }
    case 'Nullable': {
      const inner = toJavaScript(type.inner, mode);
      return (value: Value) => (value === null ? null : inner(value));
    }
    case 'Array': {
      const element = toJavaScript(type.element, mode);
      return (values: readonly Value[]) => values.map((value) => element(value));
    }
    case 'Map': {
      const [key, value] = [toJavaScript(type.key, mode), toJavaScript(type.value, mode)];
      return (pairs: readonly (readonly Value[])[]) => new Map(pairs.map((pair) => [key(pair[0]), value(pair[1])]));
    }
    case 'Tuple': {
      const fields = type.elements.map((element) => toJavaScript(element, mode));
      if (!type.names) return (values: readonly Value[]) => values.map((value, i) => fields[i](value));
      const makeObject = objectMaker(type.names);
      return (values: readonly Value[]) => makeObject((i) => fields[i](values[i]));
    }
  }
}

/** Turns plain values of a type into what the library gives its caller. */
export function toJavaScript(type: DataType, mode: Int64Mode): (value: Value) => unknown {
  return converterFor(type, mode) as (value: Value) => unknown;
}
