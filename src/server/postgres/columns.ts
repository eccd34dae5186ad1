/** ClickHouse's types as PostgreSQL's, in text and in binary. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { plainWriter, twoDigits } from '../../runtime/text/write.ts';
import { timeZone as zoneNamed } from '../../runtime/time/zone.ts';
import { type DataType, type Field, withoutNull } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { ByteWriter } from '../../storage/formats/output/byte-writer.ts';
import { putBig, putNumber, putTerminated } from '../wire/fields.ts';
import type { Link } from '../wire/link.ts';
import { type Encoding, plainText } from '../wire/rows.ts';
import { put } from './messages.ts';
import { putNumeric } from './numeric.ts';

export const OID = {
  unspecified: 0,
  bool: 16,
  bytea: 17,
  char: 18,
  name: 19,
  int8: 20,
  int2: 21,
  int4: 23,
  text: 25,
  json: 114,
  float4: 700,
  float8: 701,
  unknown: 705,
  bpchar: 1042,
  varchar: 1043,
  date: 1082,
  timestamp: 1114,
  timestamptz: 1184,
  numeric: 1700,
  uuid: 2950,
} as const;

/** Binary dates and times count from the year 2000. */
export const EPOCH_DAYS = 10_957;
export const EPOCH_MICROS = BigInt(EPOCH_DAYS) * 86_400_000_000n;

export interface ColumnKind {
  readonly oid: number;
  /** In bytes, where it is fixed. */
  readonly size?: number;
  readonly text: Encoding;
  readonly binary: Encoding;
}

const each =
  (write: (out: ByteWriter, value: Value) => void): Encoding =>
  (column, type) => {
    const read = valueReader(column, type);
    return (out, row) => write(out, read(row));
  };

const floatText: Encoding = (column, type, timeZone) => {
  const [read, write] = [valueReader(column, type), plainText(column, type, timeZone)];
  return (out, row) => (Number.isFinite(read(row)) ? write(out, row) : out.text(String(read(row))));
};

const binaryNumeric: Encoding = (column, type, timeZone) => {
  const [read, toText] = [valueReader(column, type), plainWriter(type, timeZone)];
  return (out, row) => putNumeric(out, toText(read(row)));
};

function offsetText(offset: number): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
  const shown = parts.slice(0, parts[2] ? 3 : parts[1] ? 2 : 1);
  return `${offset < 0 ? '-' : '+'}${shown.map(twoDigits).join(':')}`;
}

/** Rounds down, before 1970 too. */
function rescaled(ticks: bigint, from: number, to: number): bigint {
  if (from <= to) return ticks * 10n ** BigInt(to - from);
  const unit = 10n ** BigInt(from - to);
  return ticks / unit - (ticks % unit < 0n ? 1n : 0n);
}

function momentKind(scale: number, ownZone: string | undefined): ColumnKind {
  const text: Encoding = (column, type, timeZone) => {
    const [read, write] = [valueReader(column, type), plainText(column, type, timeZone)];
    const zone = zoneNamed(ownZone ?? timeZone);
    let [offset, suffix] = [0, '+00'];
    return (out, row) => {
      write(out, row);
      // PostgreSQL has microseconds.
      out.length -= Math.max(scale - 6, 0);
      const own = zone.offsetAt(Number(scale === 0 ? read(row) : rescaled(read(row) as bigint, scale, 0)));
      if (own !== offset) [offset, suffix] = [own, offsetText(own)];
      out.text(suffix);
    };
  };
  const binary = each((out, value) =>
    putNumber(out, 8, rescaled(BigInt(value as number | bigint), scale, 6) - EPOCH_MICROS, false),
  );
  return { oid: OID.timestamptz, size: 8, text, binary };
}

export const TEXT: ColumnKind = { oid: OID.text, text: plainText, binary: plainText };
const NUMERIC: ColumnKind = { oid: OID.numeric, text: plainText, binary: binaryNumeric };

/** The narrowest that holds it, since PostgreSQL's all have a sign. */
function integerKind(bits: number): ColumnKind {
  if (bits > 64) return NUMERIC;
  const [oid, size] = bits <= 16 ? [OID.int2, 2] : bits <= 32 ? [OID.int4, 4] : [OID.int8, 8];
  const binary = each((out, value) =>
    size === 8 ? putNumber(out, 8, BigInt(value as number | bigint), false) : putBig(out, size, value as number),
  );
  return { oid, size, text: plainText, binary };
}

export function kindOf(whole: DataType): ColumnKind {
  const type = withoutNull(whole);
  switch (type.kind) {
    case 'Int':
      if (!type.bool) return integerKind(type.bits + Number(!type.signed));
      return {
        oid: OID.bool,
        size: 1,
        text: each((out, value) => out.text(value ? 't' : 'f')),
        binary: each((out, value) => out.byte(value ? 1 : 0)),
      };
    case 'Float': {
      const size = type.bits / 8;
      const binary = each((out, value) => putNumber(out, size, value as number, false));
      return { oid: size === 4 ? OID.float4 : OID.float8, size, text: floatText, binary };
    }
    case 'Decimal':
      return NUMERIC;
    case 'Date':
    case 'Date32': {
      const binary = each((out, value) => putBig(out, 4, (value as number) - EPOCH_DAYS));
      return { oid: OID.date, size: 4, text: plainText, binary };
    }
    case 'DateTime':
      return momentKind(0, type.timeZone);
    case 'DateTime64':
      return momentKind(type.scale, type.timeZone);
    case 'UUID': {
      const binary: Encoding = (column, _, timeZone) => {
        const [read, toText] = [valueReader(column, type), plainWriter(type, timeZone)];
        return (out, row) => out.text(Buffer.from(toText(read(row)).replaceAll('-', ''), 'hex').toString('latin1'));
      };
      return { oid: OID.uuid, size: 16, text: plainText, binary };
    }
    default:
      return TEXT;
  }
}

/** A client gives no format, one for all, or one for each. */
export const isBinary = (formats: readonly number[], index: number): boolean =>
  formats[formats.length === 1 ? 0 : index] === 1;

export function putDescription(link: Link, fields: readonly Field[], formats: readonly number[] = []): void {
  put(link, 'T', (out) => {
    putBig(out, 2, fields.length);
    for (const [i, { name, type }] of fields.entries()) {
      const { oid, size = -1 } = kindOf(type);
      putTerminated(out, encodeUtf8(name));
      // It is no column of a table.
      putBig(out, 4, 0);
      putBig(out, 2, 0);
      putBig(out, 4, oid);
      putBig(out, 2, size);
      putBig(out, 4, -1);
      putBig(out, 2, Number(isBinary(formats, i)));
    }
  });
}
