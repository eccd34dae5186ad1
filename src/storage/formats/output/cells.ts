/** Writers of one value, for the formats that put values in rows of text. */

import type { Column } from '../../../runtime/columns/column.ts';
import { valueReader } from '../../../runtime/columns/reader.ts';
import { truthWordsOf } from '../../../runtime/text/truth.ts';
import { type DateTimeFormat, plainWriter, type Spelling } from '../../../runtime/text/write.ts';
import { type DataType, isBytes, isNumber } from '../../../runtime/types/data-type.ts';
import type { FormatOptions } from '../format.ts';
import { type ByteWriter, type Escapes, escapes } from './byte-writer.ts';
import { type CellWriter, numberCell } from './number-cells.ts';
import { timeCell } from './time-cells.ts';

export interface ValueStyle extends Spelling {
  readonly timeZone: string;
}

export function valueStyleOf({ settings, timeZone }: FormatOptions): ValueStyle {
  return {
    timeZone,
    dateTimeFormat: settings.date_time_output_format as DateTimeFormat,
    keepsTrailingZeros: settings.output_format_decimal_trailing_zeros,
    truthWords: truthWordsOf(settings),
    shortensFractions: settings.date_time_64_output_format_cut_trailing_zeros_align_to_groups_of_thousands,
  };
}

export interface CellStyle extends ValueStyle {
  /** A byte string. */
  readonly nullText: string;
  /** The byte around everything but numbers. */
  readonly quote?: number;
  readonly escapes: Escapes;
  /** Whether arrays, tuples and maps are quoted and escaped too. */
  readonly quoteComposites?: true;
}

export const NO_ESCAPES = escapes([]);

export const BACKSLASH_ESCAPES = escapes([
  ['\b', '\\b'],
  ['\f', '\\f'],
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
  ['\0', '\\0'],
  ['\\', '\\\\'],
  ["'", "\\'"],
]);

export function cellWriter(column: Column, type: DataType, style: CellStyle): CellWriter {
  if (column.kind === 'nullable' && type.kind === 'Nullable') {
    return orNull(column.nulls, style.nullText, cellWriter(column.inner, type.inner, style));
  }
  if (style.quoteComposites && style.quote !== undefined && type.name === 'Tuple()') return () => {};
  const isComposite = type.kind === 'Array' || type.kind === 'Tuple' || type.kind === 'Map';
  if (isNumber(type) || type.kind === 'Interval' || (isComposite && !style.quoteComposites)) {
    const fast = type.kind === 'Decimal' && style.keepsTrailingZeros ? undefined : numberCell(column, type);
    return fast ?? generalCell(column, type, style, NO_ESCAPES);
  }
  const fast = isBytes(type)
    ? stringCell(column, style.escapes)
    : timeCell(column, type, style.timeZone, style.dateTimeFormat);
  const write = fast ?? generalCell(column, type, style, style.escapes);
  return style.quote === undefined ? write : inQuotes(style.quote, write);
}

export function orNull(nulls: Uint8Array, nullText: string, write: CellWriter): CellWriter {
  return (out, row) => (nulls[row] ? out.text(nullText) : write(out, row));
}

export function inQuotes(quote: number, write: CellWriter): CellWriter {
  return (out, row) => {
    out.byte(quote);
    write(out, row);
    out.byte(quote);
  };
}

function stringCell(column: Column, escaping: Escapes): CellWriter | undefined {
  if (column.kind === 'strings') {
    const { bytes, offsets } = column;
    return (out, row) => out.escapedBytes(bytes, offsets[row], offsets[row + 1], escaping);
  }
  if (column.kind !== 'dictionary') return undefined;
  const { codes } = column;
  const { bytes, offsets } = column.dictionary.entries;
  return (out, row) => out.escapedBytes(bytes, offsets[codes[row]], offsets[codes[row] + 1], escaping);
}

function generalCell(column: Column, type: DataType, style: ValueStyle, escaping: Escapes): CellWriter {
  const read = valueReader(column, type);
  const toText = plainWriter(type, style.timeZone, style);
  if (escaping === NO_ESCAPES) return (out, row) => out.text(toText(read(row)));
  return (out, row) => out.escapedText(toText(read(row)), escaping);
}

/** Writes a byte string as the style writes a String. */
export function writeString(out: ByteWriter, text: string, style: CellStyle): void {
  if (style.quote !== undefined) out.byte(style.quote);
  out.escapedText(text, style.escapes);
  if (style.quote !== undefined) out.byte(style.quote);
}

/** The fixed text of rows, as byte strings. */
export interface RowShape {
  /** Before each cell. */
  readonly leads: readonly string[];
  readonly end: string;
  readonly between?: string;
}

export function writeRows(out: ByteWriter, cells: readonly CellWriter[], rows: number, shape: RowShape): void {
  const { leads, end, between } = shape;
  for (let row = 0; row < rows; row++) {
    if (between !== undefined && row > 0) out.text(between);
    for (let i = 0; i < cells.length; i++) {
      const lead = leads[i];
      if (lead.length === 1) out.byte(lead.charCodeAt(0));
      else if (lead.length > 1) out.text(lead);
      cells[i](out, row);
    }
    out.text(end);
  }
}
