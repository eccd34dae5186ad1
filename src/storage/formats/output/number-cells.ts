/** Numbers written as digits, with no JavaScript string in between. */
import type { Column } from '../../../runtime/columns/column.ts';
import { formatFloat } from '../../../runtime/text/float.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import type { ByteWriter } from './byte-writer.ts';

export type CellWriter = (out: ByteWriter, row: number) => void;

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const BILLION = 1e9;
const WORD = 2 ** 32;
/** A double holds every decimal of this many digits. */
const EXACT_DIGITS = 15;

const POWERS_OF_TEN = Int32Array.from({ length: 10 }, (_, exponent) => 10 ** exponent);

/** Writes a number below a billion, with zeros in front to make `width` digits. */
function writeDigits(out: ByteWriter, value: number, width: number): void {
  // 1233 / 4096 is just above log10(2), so the guess from the bit length is the count of digits or one less.
  const guess = ((32 - Math.clz32(value)) * 1233) >> 12;
  const count = Math.max(width, guess + +(value >= POWERS_OF_TEN[guess]));
  const bytes = out.reserve(count);
  const start = out.length;
  let rest = value | 0;
  for (let at = start + count - 1; at >= start; at--) {
    const quotient = (rest / 10) | 0;
    bytes[at] = ZERO + rest - quotient * 10;
    rest = quotient;
  }
  out.length = start + count;
}

/** Writes a whole number from 0 to 2^53. */
function writeMagnitude(out: ByteWriter, value: number, width: number): void {
  if (value < BILLION) {
    writeDigits(out, value, width);
    return;
  }
  const high = Math.floor(value / BILLION);
  writeDigits(out, high, width - 9);
  writeDigits(out, value - high * BILLION, 9);
}

function writeInteger(out: ByteWriter, value: number): void {
  if (value < 0) out.byte(MINUS);
  writeMagnitude(out, Math.abs(value), 1);
}

/** Writes `scaled / 10^scale` without trailing zeros. */
function writeScaled(out: ByteWriter, scaled: number, scale: number): void {
  if (scaled < 0) out.byte(MINUS);
  writeMagnitude(out, Math.abs(scaled), scale + 1);
  const bytes = out.reserve(1);
  const point = out.length - scale;
  let end = out.length;
  while (end > point && bytes[end - 1] === ZERO) end--;
  for (let at = end; at > point; at--) bytes[at] = bytes[at - 1];
  bytes[point] = POINT;
  out.length = end > point ? end + 1 : point;
}

function writeWords(out: ByteWriter, lowWord: number, highWord: number, signed: boolean): void {
  let low = lowWord >>> 0;
  let high = highWord >>> 0;
  if (signed && highWord < 0) {
    out.byte(MINUS);
    high = (low === 0 ? -highWord : ~highWord) >>> 0;
    low = -lowWord >>> 0;
  }
  if (high < 2 ** 21) {
    writeMagnitude(out, high * WORD + low, 1);
    return;
  }
  // Long division by a million: each dividend stays below 2^53.
  const upper = Math.floor(high / 1e6);
  const rest = (high - upper * 1e6) * WORD + low;
  const lower = Math.floor(rest / 1e6);
  writeMagnitude(out, upper * WORD + lower, 1);
  writeDigits(out, rest - lower * 1e6, 6);
}

/** No two decimals of up to 15 digits give the same double, so one that reads back is the shortest form. */
function writeDouble(out: ByteWriter, value: number): void {
  const scaled = Math.round(value * 1e6);
  if (scaled / 1e6 === value && value !== 0 && Math.abs(value) < BILLION) writeScaled(out, scaled, 6);
  else out.text(formatFloat(value, 64));
}

/** A fast writer for the column, if it has one. */
export function numberCell(column: Column, type: DataType): CellWriter | undefined {
  const isInteger = type.kind === 'Int' && !type.bool;
  if (column.kind === 'words' && column.width === 2 && isInteger) {
    const { words } = column;
    return (out, row) => writeWords(out, words[2 * row], words[2 * row + 1], type.signed);
  }
  if (column.kind !== 'numbers') return undefined;
  const { values } = column;
  if (isInteger) return (out, row) => writeInteger(out, values[row]);
  if (type.kind === 'Float' && type.bits === 64) return (out, row) => writeDouble(out, values[row]);
  if (type.kind === 'Decimal' && type.scale <= EXACT_DIGITS) {
    return (out, row) => writeScaled(out, values[row], type.scale);
  }
  return undefined;
}
