/** Reading a node as a value of a SQL type. */

import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { plainReader } from '../../runtime/text/read.ts';
import { parseDecimal, parseFloat64 } from '../../runtime/text/read-number.ts';
import type { DataType, IntType, TupleType } from '../../runtime/types/data-type.ts';
import { narrowerTo } from '../../runtime/types/floats.ts';
import { integerLimits, integerWrapper } from '../../runtime/types/integers.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { ARRAY, BOOL, DOUBLE, INT64, type JsonDocument, NULL, OBJECT, STRING, UINT64 } from './document.ts';
import { nodeText } from './text.ts';

/** Undefined where the node does not fit the type. */
export type NodeReader = (document: JsonDocument, node: number) => Value | undefined;

const isWhole = (kind: number): boolean => kind === INT64 || kind === UINT64;

/** The text of a number, or of a string, which may hold one. */
function numberText(document: JsonDocument, node: number): string | undefined {
  const kind = document.kindOf(node);
  if (kind === BOOL) return document.isTrue(node) ? '1' : '0';
  if (kind === STRING) return document.string(node);
  return isWhole(kind) || kind === DOUBLE ? document.source(node) : undefined;
}

function integerReader(type: IntType): NodeReader {
  const [[min, max], wrap] = [integerLimits(type), integerWrapper(type)];
  return (document, node) => {
    const text = numberText(document, node) ?? '';
    const value = /^[+-]?\d{1,80}$/.test(text) ? BigInt(text) : (parseFloat64(text) ?? Number.NaN);
    if (!(value >= min && value <= max)) return undefined;
    const whole = wrap(typeof value === 'bigint' ? value : BigInt(Math.trunc(value)));
    return type.bool ? Number(whole !== 0) : whole;
  };
}

function tupleReader({ elements, names }: TupleType, timeZone: string): NodeReader {
  const readers = elements.map((element) => nodeReader(element, timeZone));
  const keys = names?.map(encodeUtf8);
  return (document, node) => {
    const children = document.children(node);
    const byName = keys && document.kindOf(node) === OBJECT;
    const values = readers.map((read, i) => {
      const child = byName ? children.find((value) => document.string(document.keyOf(value)) === keys[i]) : children[i];
      return child === undefined ? undefined : read(document, child);
    });
    if (values.every((value) => value === undefined)) return undefined;
    return values.map((value, i) => value ?? defaultValue(elements[i]));
  };
}

function arrayReader(element: DataType, timeZone: string): NodeReader {
  const read = nodeReader(element, timeZone);
  return (document, node) => {
    if (document.kindOf(node) !== ARRAY) return undefined;
    const values = document.children(node).map((child) => read(document, child));
    if (values.length > 0 && values.every((value) => value === undefined)) return undefined;
    return values.map((value) => value ?? defaultValue(element));
  };
}

/** From a string in the type's text form, or else as `fromNumber` has it. */
function writtenReader(
  type: DataType,
  timeZone: string,
  fromNumber?: (text: string, kind: number) => Value | undefined,
): NodeReader {
  const read = plainReader(type, timeZone);
  return (document, node) => {
    const kind = document.kindOf(node);
    if (kind === STRING) return read(document.string(node));
    return isWhole(kind) || kind === DOUBLE ? fromNumber?.(document.source(node), kind) : undefined;
  };
}

export function nodeReader(type: DataType, timeZone: string): NodeReader {
  switch (type.kind) {
    case 'Nullable': {
      const read = nodeReader(type.inner, timeZone);
      return (document, node) => (document.kindOf(node) === NULL ? null : read(document, node));
    }
    case 'Int':
      return integerReader(type);
    case 'Float':
      return (document, node) => {
        const value = parseFloat64(numberText(document, node) ?? '');
        return value === undefined ? value : narrowerTo(type)(value);
      };
    case 'Decimal':
      return writtenReader({ ...type, precision: 76 }, timeZone, (text) => parseDecimal(text, 76, type.scale));
    case 'String':
    case 'FixedString':
      return (document, node) => {
        const kind = document.kindOf(node);
        const text = kind === NULL ? undefined : kind === STRING ? document.string(node) : nodeText(document, node);
        if (text === undefined || type.kind === 'String') return text;
        return text.length <= type.length ? text.padEnd(type.length, '\0') : undefined;
      };
    case 'Enum':
      return writtenReader(type, timeZone, (text) => type.members.find(([, value]) => String(value) === text)?.[1]);
    case 'DateTime':
      return writtenReader(type, timeZone, (text) =>
        /^\d+$/.test(text) ? Number(BigInt(text) % 2n ** 32n) : undefined,
      );
    case 'DateTime64':
      return writtenReader(type, timeZone, (text, kind) => parseDecimal(text, 18, kind === DOUBLE ? type.scale : 0));
    case 'Date':
    case 'Date32':
    case 'UUID':
    case 'IPv4':
    case 'IPv6':
      return writtenReader(type, timeZone);
    case 'Array':
      return arrayReader(type.element, timeZone);
    case 'Tuple':
      return tupleReader(type, timeZone);
    case 'Map': {
      if (type.key.kind !== 'String') break;
      const read = nodeReader(type.value, timeZone);
      return (document, node) =>
        membersOf(document, node, (child) => read(document, child) ?? defaultValue(type.value));
    }
    default:
  }
  return fail('ILLEGAL_TYPE_OF_ARGUMENT', `A value of ${type.name} cannot be taken from JSON`);
}

/** An object's keys, each with what `read` makes of its value, where that is anything. */
export function membersOf(
  document: JsonDocument,
  node: number,
  read: (child: number) => Value | undefined,
): Value[][] | undefined {
  if (document.kindOf(node) !== OBJECT) return undefined;
  return document.children(node).flatMap((child) => {
    const value = read(child);
    return value === undefined ? [] : [[document.string(document.keyOf(child)), value]];
  });
}
