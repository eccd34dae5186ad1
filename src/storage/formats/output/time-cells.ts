/** Dates and times written as digits, with no JavaScript string in between. */
import type { Column } from '../../../runtime/columns/column.ts';
import type { DateTimeFormat } from '../../../runtime/text/write.ts';
import { civilOf, SECONDS_PER_DAY } from '../../../runtime/time/calendar.ts';
import { timeZone as zoneNamed } from '../../../runtime/time/zone.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import { COLON, MINUS, SPACE, ZERO } from '../text/ascii.ts';
import type { ByteWriter } from './byte-writer.ts';
import type { CellWriter } from './number-cells.ts';

function putTwoDigits(bytes: Uint8Array, at: number, value: number): void {
  const tens = (value / 10) | 0;
  bytes[at] = ZERO + tens;
  bytes[at + 1] = ZERO + value - tens * 10;
}

/** Three numbers of two digits, with a separator between them. */
function writeTriple(out: ByteWriter, first: number, second: number, third: number, separator: number): void {
  const bytes = out.reserve(8);
  const at = out.length;
  putTwoDigits(bytes, at, first);
  bytes[at + 2] = separator;
  putTwoDigits(bytes, at + 3, second);
  bytes[at + 5] = separator;
  putTwoDigits(bytes, at + 6, third);
  out.length = at + 8;
}

function writeDate(out: ByteWriter, days: number): void {
  const civil = civilOf(days);
  const year = civil >> 9;
  putTwoDigits(out.reserve(2), out.length, (year / 100) | 0);
  out.length += 2;
  writeTriple(out, year % 100, (civil >> 5) & 15, civil & 31, MINUS);
}

/** A fast writer for a Date or a DateTime, whose every value has a year of four digits. */
export function timeCell(
  column: Column,
  type: DataType,
  timeZone: string,
  format: DateTimeFormat = 'simple',
): CellWriter | undefined {
  if (column.kind !== 'numbers') return undefined;
  const { values } = column;
  if (type.kind === 'Date') return (out, row) => writeDate(out, values[row]);
  if (type.kind !== 'DateTime' || format !== 'simple') return undefined;
  const zone = zoneNamed(type.timeZone ?? timeZone);
  return (out, row) => {
    const local = zone.toLocal(values[row]);
    const days = Math.floor(local / SECONDS_PER_DAY);
    const time = (local - days * SECONDS_PER_DAY) | 0;
    writeDate(out, days);
    out.byte(SPACE);
    writeTriple(out, (time / 3600) | 0, ((time / 60) | 0) % 60, time % 60, COLON);
  };
}
