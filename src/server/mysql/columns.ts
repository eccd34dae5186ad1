/** ClickHouse's types as MySQL's, in rows of text and in binary rows. */
import { valueReader } from '../../runtime/columns/reader.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import { type DataType, type Field, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import type { ByteWriter } from '../../storage/formats/output/byte-writer.ts';
import { putLittle, putNumber } from '../wire/fields.ts';
import { type Encoding, plainText } from '../wire/rows.ts';
import { CHARSET, putLength, putText } from './packets.ts';

export const TYPE = {
  oldDecimal: 0,
  tiny: 1,
  short: 2,
  long: 3,
  float: 4,
  double: 5,
  null: 6,
  timestamp: 7,
  longLong: 8,
  medium: 9,
  date: 10,
  time: 11,
  dateTime: 12,
  year: 13,
  decimal: 246,
  string: 253,
} as const;

const FLAG = { notNull: 1, unsigned: 32, binary: 128 } as const;
const INTEGERS = new Map<number, number>([
  [8, TYPE.tiny],
  [16, TYPE.short],
  [32, TYPE.long],
  [64, TYPE.longLong],
]);
/** For the decimals of a float. */
const NOT_FIXED = 31;
/** `YYYY-MM-DD hh:mm:ss.ffffff`, which is all that MySQL has. */
const LONGEST_MOMENT = 26;

export interface ColumnKind {
  readonly code: number;
  /** As it is shown. */
  readonly width: number;
  readonly decimals?: number;
  readonly isUnsigned?: boolean;
  readonly text: Encoding;
  readonly binary: Encoding;
}

/** The length comes first, and takes one byte for all but long values. */
const sized =
  (encoding: Encoding): Encoding =>
  (column, type, timeZone) => {
    const write = encoding(column, type, timeZone);
    return (out, row) => {
      const start = out.length;
      out.byte(0);
      write(out, row);
      const size = out.length - start - 1;
      if (size >= 0xfb) {
        const prefix = size <= 0xffff ? 3 : size <= 0xffffff ? 4 : 9;
        out.reserve(prefix).copyWithin(start + prefix, start + 1, out.length);
      }
      out.length = start;
      putLength(out, size);
      out.length += size;
    };
  };

const text = sized(plainText);
const boolText = sized((column, _, timeZone) => plainText(column, UINT8, timeZone));

const fixed =
  (size: number): Encoding =>
  (column, type) => {
    const read = valueReader(column, type);
    return type.kind === 'Int' && size < 8
      ? (out, row) => putLittle(out, size, read(row) as number)
      : (out, row) => putNumber(out, size, read(row) as number | bigint, true);
  };

const moment =
  (put: (out: ByteWriter, text: string) => void): Encoding =>
  (column, type, timeZone) => {
    const [read, toText] = [valueReader(column, type), plainWriter(type, timeZone)];
    return (out, row) => put(out, toText(read(row)).slice(0, LONGEST_MOMENT));
  };

const binaryMoment = sized(
  moment((out, written) => {
    putLittle(out, 2, Number(written.slice(0, 4)));
    for (let at = 5; at < Math.min(written.length, 19); at += 3) out.byte(Number(written.slice(at, at + 2)));
    if (written.length > 20) putLittle(out, 4, Number(written.slice(20).padEnd(6, '0')));
  }),
);

const STRING_KIND: ColumnKind = { code: TYPE.string, width: 0xffff, text, binary: text };

export function kindOf(whole: DataType): ColumnKind {
  const type = withoutNull(whole);
  switch (type.kind) {
    case 'Nothing':
      return { code: TYPE.null, width: 0, text, binary: text };
    case 'Int': {
      const code = INTEGERS.get(type.bits);
      if (code === undefined) return STRING_KIND;
      // Clients take a TINYINT(1) for a truth value.
      const width = type.bool ? 1 : Math.ceil(type.bits * Math.log10(2)) + Number(type.signed);
      return { code, width, isUnsigned: !type.signed, text: type.bool ? boolText : text, binary: fixed(type.bits / 8) };
    }
    case 'Float': {
      const code = type.bits === 32 ? TYPE.float : TYPE.double;
      return { code, width: 22, decimals: NOT_FIXED, text, binary: fixed(type.bits / 8) };
    }
    case 'Decimal':
      return { code: TYPE.decimal, width: type.precision + 2, decimals: type.scale, text, binary: text };
    case 'Date':
    case 'Date32':
      return { code: TYPE.date, width: 10, text, binary: binaryMoment };
    case 'DateTime':
      return { code: TYPE.dateTime, width: 19, text, binary: binaryMoment };
    case 'DateTime64':
      return {
        code: TYPE.dateTime,
        width: LONGEST_MOMENT,
        decimals: Math.min(type.scale, 6),
        text: sized(moment((out, written) => out.text(written))),
        binary: binaryMoment,
      };
    default:
      return STRING_KIND;
  }
}

export function putColumn(out: ByteWriter, { name, type }: Field, table = ''): void {
  const { code, width, decimals = 0, isUnsigned } = kindOf(type);
  const isText = code === TYPE.string;
  for (const part of ['def', '', table, table, name, name]) putText(out, part);
  out.byte(12);
  putLittle(out, 2, isText ? CHARSET.utf8mb4 : CHARSET.binary);
  putLittle(out, 4, width);
  out.byte(code);
  const flags = (type.kind === 'Nullable' ? 0 : FLAG.notNull) | (isUnsigned ? FLAG.unsigned : 0);
  putLittle(out, 2, flags | (isText ? 0 : FLAG.binary));
  putLittle(out, 3, decimals);
}
