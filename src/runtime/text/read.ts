/** Values from text. All text here is byte strings, and no reader throws. */

import { timeZone as zoneNamed } from '../time/zone.ts';
import { type DataType, DECIMAL_DIGITS, type EnumType } from '../types/data-type.ts';
import { defaultValue, type Value } from '../types/value.ts';
import { parseIPv4, parseIPv6, parseUuid } from './addresses.ts';
import { integerReader, parseBFloat16, parseBool, parseDecimal, parseFloat32, parseFloat64 } from './read-number.ts';
import { dateReader, dateTime64Reader, dateTimeReader } from './read-time.ts';
import { parseTime, parseTime64 } from './time-of-day.ts';
import { unquoteAt } from './unquote.ts';
import { isQuoted } from './write.ts';

/** Reads the whole text, or gives undefined. */
export type Reader = (text: string) => Value | undefined;

/** Takes a member's name, or else its number. */
function enumReader({ members }: EnumType): Reader {
  const numbers = new Map([...members.map(([, number]) => [String(number), number] as const), ...members]);
  return (text) => numbers.get(text);
}

/**
 * Reads as CAST from String does: an integer wraps, a date saturates, and a Decimal may fill its width.
 * `timeZone` is for the types that name none.
 */
export function plainReader(type: DataType, timeZone: string): Reader {
  switch (type.kind) {
    case 'Nothing':
      return () => undefined;
    case 'Int':
      return type.bool ? parseBool : integerReader(type, 'wrap');
    case 'Interval':
      return integerReader(type, 'wrap');
    case 'Float':
      return type.brain ? parseBFloat16 : type.bits === 32 ? parseFloat32 : parseFloat64;
    case 'Decimal':
      return (text) => parseDecimal(text, DECIMAL_DIGITS[type.bits], type.scale);
    case 'String':
    case 'AggregateFunction':
      return (text) => text;
    case 'FixedString':
      return (text) => (text.length > type.length ? undefined : text.padEnd(type.length, '\0'));
    case 'Date':
    case 'Date32':
      return dateReader(type.kind);
    case 'DateTime':
      return dateTimeReader(zoneNamed(type.timeZone ?? timeZone));
    case 'DateTime64':
      return dateTime64Reader(type.scale, zoneNamed(type.timeZone ?? timeZone));
    case 'Time':
      return parseTime;
    case 'Time64':
      return (text) => parseTime64(text, type.scale);
    case 'Enum':
      return enumReader(type);
    case 'UUID':
      return parseUuid;
    case 'IPv4':
      return parseIPv4;
    case 'IPv6':
      return parseIPv6;
    case 'Nullable': {
      const read = plainReader(type.inner, timeZone);
      return (text) => read(text) ?? (text === 'NULL' || text === '\\N' ? null : undefined);
    }
    case 'Array':
    case 'Tuple':
    case 'Map':
      return quotedReader(type, timeZone);
  }
}

/** Reads the text of a value inside an array, or in the Values format. NULL gives a type's default if it has no NULL. */
export function quotedReader(type: DataType, timeZone: string): Reader {
  const scan = scanner(type, timeZone);
  return (text) => {
    const cursor = new Cursor(text);
    const value = scan(cursor);
    return cursor.peek() === undefined ? value : undefined;
  };
}

const SPACE = ' \t\n\r\f\v';
const WORD = /[\w.+-]*/y;
const NULL = /null\b/iy;

class Cursor {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** The next character that is not a space. */
  peek(): string | undefined {
    while (this.#at < this.#text.length && SPACE.includes(this.#text[this.#at])) this.#at++;
    return this.#text[this.#at];
  }

  accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.#at++;
    return true;
  }

  /** Takes what a sticky pattern matches here, which may be nothing. */
  take(pattern: RegExp): string {
    this.peek();
    const start = this.#at;
    pattern.lastIndex = start;
    if (pattern.test(this.#text)) this.#at = pattern.lastIndex;
    return this.#text.slice(start, this.#at);
  }

  takeQuoted(): string | undefined {
    const quoted = unquoteAt(this.#text, this.#at);
    if (quoted) this.#at = quoted[1];
    return quoted?.[0];
  }
}

/** Reads one value and stops after it. */
type Scanner = (cursor: Cursor) => Value | undefined;

function scanner(type: DataType, timeZone: string): Scanner {
  const scan = presentScanner(type.kind === 'Nullable' ? type.inner : type, timeZone);
  return (cursor) => (cursor.take(NULL) ? defaultValue(type) : scan(cursor));
}

function presentScanner(type: DataType, timeZone: string): Scanner {
  if (type.kind === 'Array') return listScanner('[', scanner(type.element, timeZone), ']');
  if (type.kind === 'Tuple') {
    const scanFields = fieldsScanner(type.elements, ',', timeZone);
    return (cursor) => {
      const fields = cursor.accept('(') ? scanFields(cursor) : undefined;
      if (type.elements.length === 1) cursor.accept(',');
      return cursor.accept(')') ? fields : undefined;
    };
  }
  if (type.kind === 'Map') return listScanner('{', fieldsScanner(type.element.elements, ':', timeZone), '}');
  const readQuoted = isQuoted(type) || (type.kind === 'Int' && type.bool) ? plainReader(type, timeZone) : undefined;
  const readBare = bareReader(type, timeZone);
  return (cursor) => {
    if (cursor.peek() !== "'") return readBare?.(cursor.take(WORD));
    const text = cursor.takeQuoted();
    return text === undefined ? undefined : readQuoted?.(text);
  };
}

/** Reads a value without quotes, if the type has such a form. A time is then its ticks since 1970. */
function bareReader(type: DataType, timeZone: string): Reader | undefined {
  if (type.kind.includes('Time')) return integerReader(type, 'reject');
  if (type.kind === 'Decimal') return (text) => parseDecimal(text, type.precision, type.scale);
  return isQuoted(type) ? undefined : plainReader(type, timeZone);
}

function listScanner(open: string, scanItem: Scanner, close: string): Scanner {
  return (cursor) => {
    if (!cursor.accept(open)) return undefined;
    const items: Value[] = [];
    while (!cursor.accept(close)) {
      const item = scanItem(cursor);
      if (item === undefined || (!cursor.accept(',') && cursor.peek() !== close)) return undefined;
      items.push(item);
    }
    return items;
  };
}

function fieldsScanner(types: readonly DataType[], separator: string, timeZone: string): Scanner {
  const scanners = types.map((type) => scanner(type, timeZone));
  return (cursor) => {
    const fields: Value[] = [];
    for (const scan of scanners) {
      const field = fields.length === 0 || cursor.accept(separator) ? scan(cursor) : undefined;
      if (field === undefined) return undefined;
      fields.push(field);
    }
    return fields;
  };
}
