/** Conversions to and from String and FixedString. */

import { type Code, js } from '../../fragments/code.ts';
import type { KernelName } from '../../fragments/emitter.ts';
import { asWords, bytesOperand, scratch } from '../../fragments/forms.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import { parseBestEffort } from '../../runtime/text/best-effort.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import { plainReader, type Reader } from '../../runtime/text/read.ts';
import { boolReader, DECIMAL_SYNTAX, integerReader } from '../../runtime/text/read-number.ts';
import {
  basicDateTime64Reader,
  basicDateTimeReader,
  dateTime64Reader,
  dateTimeReader,
} from '../../runtime/text/read-time.ts';
import { truthWordsOf } from '../../runtime/text/truth.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import { timeZone } from '../../runtime/time/zone.ts';
import { type DataType, type IntType, isText } from '../../runtime/types/data-type.ts';
import type { QueryContext } from '../definition.ts';
import { type Attempt, type Conversion, cannotConvert, plainConversion, relabelling } from './conversion.ts';

function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\0') end--;
  return text.slice(0, end);
}

/** Room for a sign and the twenty digits of a 64-bit integer. */
const INTEGER_ROOM = 21;

function integerToText(from: IntType, to: DataType): Conversion {
  return {
    canThrow: false,
    cheap: false,
    run: String,
    emit(g, operand) {
      if (operand.form !== 'number' && from.bits > 64) return undefined;
      const bytes = g.hoist('digits', js`${scratch(g)}.reserve(${INTEGER_ROOM})`);
      const written = (kernel: KernelName, number: Code) =>
        bytesOperand(g, to, bytes, js`${g.kernel(kernel)}(${bytes}, ${INTEGER_ROOM}, ${number})`, js`${INTEGER_ROOM}`);
      if (operand.form === 'number') return written('writeInteger', operand.value);
      const { low, high } = asWords(g, operand);
      return written('writeWords', from.signed ? js`${low}, ${high}` : js`${low}, ${high} >>> 0`);
    },
  };
}

export function toText(from: DataType, to: DataType, context: QueryContext): Conversion {
  if (from.kind === 'String') return relabelling(to);
  if (from.kind === 'FixedString') return plainConversion(withoutPadding);
  if (from.kind === 'Int' && !from.bool) return integerToText(from, to);
  // The filler under a NULL may be no member of an Enum.
  return plainConversion(
    plainWriter(from, context.timeZone, { truthWords: truthWordsOf(context.settings) }),
    from.name.includes('Enum'),
  );
}

/** Sixteen bytes as a number, the first highest. */
function bigEndian(bytes: readonly string[]): bigint {
  return bytes.reduce((value, byte) => (value << 8n) | BigInt(byte.charCodeAt(0)), 0n);
}

/** Has a reader of text ignore the padding of a FixedString. */
export function ignoringPadding(from: DataType, read: Reader): Attempt {
  return from.kind === 'FixedString' ? (text) => read(withoutPadding(text as string)) : (read as Attempt);
}

function castReader(to: DataType, { timeZone: sessionZone, settings }: QueryContext): Reader {
  const mode = settings.cast_string_to_date_time_mode;
  if ((to.kind !== 'DateTime' && to.kind !== 'DateTime64') || mode === 'best_effort')
    return plainReader(to, sessionZone);
  const zone = timeZone(to.timeZone ?? sessionZone);
  if (mode === 'basic')
    return to.kind === 'DateTime' ? basicDateTimeReader(zone) : basicDateTime64Reader(to.scale, zone);
  const parse = (text: string) => parseBestEffort(text, zone, true);
  return to.kind === 'DateTime' ? dateTimeReader(zone, parse) : dateTime64Reader(to.scale, zone, parse);
}

/** Reads a String or FixedString. With `overflow` of 'reject', an integer that does not fit does not parse. */
export function textAttempt(from: DataType, to: DataType, context: QueryContext, overflow: 'wrap' | 'reject'): Attempt {
  if (to.kind === 'Map' || to.kind === 'Nothing') cannotConvert(from, to);
  if (from.kind === 'FixedString') {
    if (to.kind === 'Array' || to.kind === 'Tuple') cannotConvert(from, to);
    if (from.length === 16 && to.kind === 'IPv6') return (bytes) => bigEndian([...(bytes as string)]);
    if (from.length === 16 && to.kind === 'UUID') return (bytes) => bigEndian([...(bytes as string)].reverse());
  }
  const read =
    to.kind !== 'Int'
      ? castReader(to, context)
      : to.bool
        ? boolReader(truthWordsOf(context.settings))
        : integerReader(to, overflow);
  return isText(to) ? (read as Attempt) : ignoringPadding(from, read);
}

/** ClickHouse's code depends on how far the text got: CANNOT_PARSE_TEXT means that something is left over. */
function codeForText(to: DataType, text: string): ErrorName {
  const unless = (start: RegExp, code: ErrorName) => (start.test(text) ? 'CANNOT_PARSE_TEXT' : code);
  switch (to.kind) {
    case 'Int':
    case 'Interval':
      if (to.kind === 'Int' && to.bool) return 'CANNOT_PARSE_BOOL';
      if (text === '') return 'ATTEMPT_TO_READ_AFTER_EOF';
      return unless(to.name.startsWith('U') ? /^([^+-]|\+\d)/ : /^([^+-]|.\d)/, 'CANNOT_PARSE_NUMBER');
    case 'Float':
      return unless(/^[+-]?(\.?\d|inf|nan)/i, 'CANNOT_PARSE_NUMBER');
    case 'Decimal':
      if (text === '') return 'ATTEMPT_TO_READ_AFTER_EOF';
      return DECIMAL_SYNTAX.test(text) ? 'ARGUMENT_OUT_OF_BOUND' : 'CANNOT_PARSE_TEXT';
    case 'Date':
    case 'Date32':
      return unless(/^\d{4}(\d{4}|\D\d\d?\D\d)/, 'CANNOT_PARSE_DATE');
    case 'DateTime':
      return 'CANNOT_PARSE_DATETIME';
    case 'DateTime64':
      return plainReader({ ...to, scale: 0 }, 'UTC')(text) === undefined ? 'CANNOT_PARSE_DATETIME' : 'DECIMAL_OVERFLOW';
    case 'Time':
    case 'Time64':
      return unless(/^-?\d/, 'CANNOT_PARSE_DATETIME');
    case 'UUID':
      return 'CANNOT_PARSE_UUID';
    case 'IPv4':
      return 'CANNOT_PARSE_IPV4';
    case 'IPv6':
      return 'CANNOT_PARSE_IPV6';
    case 'Enum':
      return 'UNKNOWN_ELEMENT_OF_ENUM';
    case 'FixedString':
      return 'TOO_LARGE_STRING_SIZE';
    case 'Array':
      return 'CANNOT_READ_ARRAY_FROM_TEXT';
    default:
      return 'CANNOT_PARSE_INPUT_ASSERTION_FAILED';
  }
}

const SHOWN_BYTES = 100;

export function cannotParse(to: DataType, text: string): never {
  const shown = decodeUtf8(quoteString(text.slice(0, SHOWN_BYTES))) + (text.length > SHOWN_BYTES ? '...' : '');
  return fail(codeForText(to, text), `Cannot read ${shown} as ${to.name}`);
}

export function parsing(to: DataType, attempt: Attempt): Conversion {
  return plainConversion((text: string) => attempt(text) ?? cannotParse(to, text), true);
}
