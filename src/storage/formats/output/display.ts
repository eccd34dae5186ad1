/** What the formats for people share: the text of values and names, and the tip beside a large number. */
import { byteString, encodeUtf8 } from '../../../runtime/bytes.ts';
import { rowsToBlock } from '../../../runtime/columns/builder.ts';
import { privateMemory } from '../../../runtime/memory.ts';
import { quoteName } from '../../../runtime/text/quote.ts';
import { plainWriter, quotedWriter, type Writer } from '../../../runtime/text/write.ts';
import { type DataType, isNumber, isTemporal, isTimeOfDay, withoutNull } from '../../../runtime/types/data-type.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { FormatOptions } from '../format.ts';
import type { FormatSettings } from '../settings.ts';
import { written } from './byte-writer.ts';
import { valueStyleOf } from './cells.ts';
import { displayWidth, elided } from './display-width.ts';
import { jsonCell } from './json-cells.ts';
import { painted, symbolsOf } from './looks.ts';

export function alignsRight(nullableType: DataType): boolean {
  const type = withoutNull(nullableType);
  return (
    (isNumber(type) && !(type.kind === 'Int' && type.bool)) ||
    isTemporal(type) ||
    isTimeOfDay(type) ||
    type.kind === 'Interval'
  );
}

export function displayWriter(type: DataType, options: FormatOptions): Writer {
  const write = withNamedTuples(type, options) ?? plainWriter(type, options.timeZone, valueStyleOf(options));
  return (value) => (value === null ? symbolsOf(options.settings).null : write(value));
}

/** A named tuple shows as JSON, however deep it lies. Undefined for a type that has none. */
function withNamedTuples(type: DataType, options: FormatOptions): Writer | undefined {
  if (!options.settings.output_format_pretty_named_tuples_as_json) return undefined;
  if (type.kind === 'Tuple' && type.names) {
    return (value) => {
      const [column] = rowsToBlock([[value]], [type], privateMemory).columns;
      const write = jsonCell(column, type, options, { own: '', inner: '  ', step: ' ' });
      return byteString(written((out) => write(out, 0)));
    };
  }
  const parts =
    type.kind === 'Array'
      ? [type.element]
      : type.kind === 'Map'
        ? [type.key, type.value]
        : type.kind === 'Tuple'
          ? type.elements
          : [];
  const special = parts.map((part) => withNamedTuples(part, options));
  if (special.every((write) => !write)) return undefined;
  const writers = parts.map((part, i) => special[i] ?? quotedWriter(part, options.timeZone, valueStyleOf(options)));
  const members = (value: Value) => (value as Value[]).map((member, i) => writers[i](member));
  if (type.kind === 'Array') return (value) => `[${(value as Value[]).map((item) => writers[0](item)).join()}]`;
  if (type.kind === 'Map') return (value) => `{${(value as Value[]).map((pair) => members(pair).join(':')).join()}}`;
  return (value) => `(${members(value).join()})`;
}

export interface Label {
  /** A byte string. */
  readonly text: string;
  readonly width: number;
}

/** A long name is cut, to no less than `room`, unless it is a plain word. */
export function displayName(name: string, room: number, margin: number, settings: FormatSettings): Label {
  const text = encodeUtf8(name);
  const whole = { text, width: displayWidth(text, margin) };
  const cutTo = settings.output_format_pretty_max_column_name_width_cut_to;
  if (cutTo === 0 || quoteName(name) === name) return whole;
  const width = Math.max(cutTo, room);
  const isLong = whole.width > width + settings.output_format_pretty_max_column_name_width_min_chars_to_cut;
  return isLong ? { text: elided(text, width, symbolsOf(settings).ellipsis), width } : whole;
}

const SCALE_NAMES = (
  'thousand million billion trillion quadrillion quintillion sextillion septillion octillion nonillion decillion ' +
  'undecillion duodecillion tredecillion quattuordecillion quindecillion sexdecillion septendecillion ' +
  'octodecillion novemdecillion vigintillion'
).split(' ');

/** Such as ` -- 1.23 million`, or nothing. */
export function numberTip(value: Value, nullableType: DataType, settings: FormatSettings): string {
  const type = withoutNull(nullableType);
  const threshold = settings.output_format_pretty_single_large_number_tip_threshold;
  if (value === null || threshold === 0 || !isNumber(type)) return '';
  let number = Number(value) / (type.kind === 'Decimal' ? 10 ** type.scale : 1);
  const size = Math.abs(number);
  // Numbers in the upper 99% of the 64-bit range are most likely hashes.
  if (!Number.isFinite(size) || size <= threshold || (size > 1e17 && size <= 2 ** 64)) return '';
  let scale = 0;
  for (; Math.abs(number) >= 1000 && scale < SCALE_NAMES.length; scale++) number /= 1000;
  const isLong = Math.abs(number) >= 1e21 && Math.abs(number) < 1e60;
  const digits = isLong ? `${BigInt(number)}.00` : number.toFixed(2).replace('+', '');
  return painted(` -- ${digits}${scale > 0 ? ` ${SCALE_NAMES[scale - 1]}` : ''}`, 'faint', settings);
}
