/** Values as JSON. */
import { byteString, bytesOf, encodeUtf8 } from '../../../runtime/bytes.ts';
import type { Column, ListColumn, TupleColumn } from '../../../runtime/columns/column.ts';
import { type DataType, isNumber, type MapType, type TupleType } from '../../../runtime/types/data-type.ts';
import type { FormatOptions } from '../format.ts';
import type { FormatSettings } from '../settings.ts';
import { searchable } from '../text/ascii.ts';
import { NULL_SYMBOL } from '../text/cells.ts';
import { type Escapes, escapes } from './byte-writer.ts';
import { type CellStyle, cellWriter, inQuotes, orNull, valueStyleOf } from './cells.ts';
import type { CellWriter } from './number-cells.ts';
import { validUtf8 } from './valid-utf8.ts';

const QUOTE = 0x22;

const REQUIRED_ESCAPES = [...Array(0x20).keys(), QUOTE, 0x5c].map((byte) => {
  const character = String.fromCharCode(byte);
  const escaped = JSON.stringify(character).slice(1, -1);
  return [character, escaped.length > 2 ? `\\u${escaped.slice(2).toUpperCase()}` : escaped] as const;
});
const ESCAPES = escapes(REQUIRED_ESCAPES);
const ESCAPES_WITH_SLASH = escapes([...REQUIRED_ESCAPES, ['/', '\\/']]);

const escapesFor = (settings: FormatSettings): Escapes =>
  settings.output_format_json_escape_forward_slashes ? ESCAPES_WITH_SLASH : ESCAPES;

/** Ordinary text as the byte string of a JSON string. */
export function jsonString(text: string, settings: FormatSettings): string {
  const { texts } = escapesFor(settings);
  return `"${encodeUtf8(text).replace(/[^\w ]/g, (character) => texts[character.charCodeAt(0)] ?? character)}"`;
}

export function exceptionMember(message: string, settings: FormatSettings): string {
  return `"exception": ${jsonString(message, settings)}`;
}

/** Lays a value out over lines: the indentation of its own line, and what each level adds. */
export interface Indentation {
  readonly own: string;
  readonly inner: string;
  readonly step: string;
}

function deeper({ inner, step }: Indentation): Indentation {
  return { own: inner, inner: inner + step, step };
}

export function jsonCell(column: Column, type: DataType, options: FormatOptions, indent?: Indentation): CellWriter {
  if (column.kind === 'nullable' && type.kind === 'Nullable') {
    return orNull(column.nulls, 'null', jsonCell(column.inner, type.inner, options, indent));
  }
  if (column.kind === 'tuple' && type.kind === 'Tuple') return tupleCell(column, type, options, indent);
  if (column.kind === 'list' && 'element' in type) {
    if (type.kind === 'Map' && !options.settings.output_format_json_map_as_array_of_tuples)
      return mapCell(column, type, options, indent);
    // An array of scalars stays on one line.
    const spread = ['Array', 'Tuple', 'Map'].includes(type.element.kind) ? indent : undefined;
    return listCell(
      column,
      punctuation('[', ']', spread),
      jsonCell(column.elements, type.element, options, spread && deeper(spread)),
    );
  }
  const { settings } = options;
  const bare = cellWriter(column, type, styleOf(options));
  const write = isQuotedNumber(type, settings) ? inQuotes(QUOTE, bare) : bare;
  if (type.kind !== 'Float' || column.kind !== 'numbers') return write;
  const { values } = column;
  const denormal: CellWriter = settings.output_format_json_quote_denormals
    ? inQuotes(QUOTE, bare)
    : (out) => out.text('null');
  return (out, row) => (Number.isFinite(values[row]) ? write(out, row) : denormal(out, row));
}

/** Any value as a JSON string of its text. */
export function jsonTextCell(column: Column, type: DataType, options: FormatOptions): CellWriter {
  const style: CellStyle = {
    ...valueStyleOf(options),
    nullText: NULL_SYMBOL,
    escapes: escapesFor(options.settings),
    quoteComposites: true,
  };
  return inQuotes(QUOTE, cellWriter(column, type, style));
}

/** Escapes the two line separators that old JavaScript forbids in strings, and may replace broken UTF-8. */
export function jsonMender(validatesUtf8: boolean): (bytes: Uint8Array) => Uint8Array {
  return (raw) => {
    const bytes = validatesUtf8 ? validUtf8(raw) : raw;
    const text = searchable(bytes);
    if (!text.includes('\u2028') && !text.includes('\u2029')) return bytes;
    return bytesOf(byteString(bytes).replaceAll('\xe2\x80\xa8', '\\u2028').replaceAll('\xe2\x80\xa9', '\\u2029'));
  };
}

function styleOf(options: FormatOptions): CellStyle {
  return {
    ...valueStyleOf(options),
    truthWords: undefined,
    nullText: 'null',
    quote: QUOTE,
    escapes: escapesFor(options.settings),
  };
}

function isQuotedNumber(type: DataType, settings: FormatSettings): boolean {
  if (type.kind === 'Float') return type.bits === 64 && settings.output_format_json_quote_64bit_floats;
  if (type.kind === 'Decimal') return settings.output_format_json_quote_decimals;
  const isWide = type.kind === 'Interval' || (type.kind === 'Int' && type.bits >= 64);
  return isWide && settings.output_format_json_quote_64bit_integers;
}

interface Punctuation {
  readonly empty: string;
  readonly open: string;
  readonly between: string;
  readonly close: string;
}

function punctuation(open: string, close: string, indent: Indentation | undefined): Punctuation {
  const [inner, own] = indent ? [`\n${indent.inner}`, `\n${indent.own}`] : ['', ''];
  return { empty: open + close, open: open + inner, between: `,${inner}`, close: own + close };
}

function listCell({ offsets }: ListColumn, marks: Punctuation, item: CellWriter): CellWriter {
  return (out, row) => {
    const start = offsets[row];
    const end = offsets[row + 1];
    for (let i = start; i < end; i++) {
      out.text(i === start ? marks.open : marks.between);
      item(out, i);
    }
    out.text(start === end ? marks.empty : marks.close);
  };
}

function mapCell(column: ListColumn, type: MapType, options: FormatOptions, indent?: Indentation): CellWriter {
  const [keys, values] = (column.elements as TupleColumn).fields;
  const text = cellWriter(keys, type.key, { ...styleOf(options), quoteComposites: true });
  const writeKey = isNumber(type.key) || type.key.kind === 'Interval' ? inQuotes(QUOTE, text) : text;
  const writeValue = jsonCell(values, type.value, options, indent && deeper(indent));
  return listCell(column, punctuation('{', '}', indent), (out, i) => {
    writeKey(out, i);
    out.text(indent ? ': ' : ':');
    writeValue(out, i);
  });
}

function tupleCell(column: TupleColumn, type: TupleType, options: FormatOptions, indent?: Indentation): CellWriter {
  const { settings } = options;
  const names = settings.output_format_json_named_tuples_as_objects ? type.names : undefined;
  const marks = names ? punctuation('{', '}', indent) : punctuation('[', ']', indent);
  if (column.fields.length === 0) return (out) => out.text(marks.open.replace(/[\t ]+$/, '') + marks.close);
  const fields = column.fields.map((field, i) => jsonCell(field, type.elements[i], options, indent && deeper(indent)));
  const keys = fields.map((_, i) => (names ? jsonString(names[i], settings) + (indent ? ': ' : ':') : ''));
  const skipsNulls = names && settings.output_format_json_skip_null_value_in_named_tuples;
  const skipped = column.fields.map((field) => (skipsNulls && field.kind === 'nullable' ? field.nulls : undefined));
  const laterKeys = keys.map((key) => marks.between + key);
  return (out, row) => {
    let leads = keys;
    out.text(marks.open);
    for (let i = 0; i < fields.length; i++) {
      if (skipped[i]?.[row]) continue;
      out.text(leads[i]);
      fields[i](out, row);
      leads = laterKeys;
    }
    out.text(marks.close);
  };
}
