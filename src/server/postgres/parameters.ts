/** The values that a client binds, by their PostgreSQL types. */
import { Fields } from '../wire/fields.ts';
import { type Argument, decimalArgument, NULL_ARGUMENT } from '../wire/placeholders.ts';
import { EPOCH_DAYS, EPOCH_MICROS, OID } from './columns.ts';
import { refuse } from './messages.ts';
import { takeNumeric } from './numeric.ts';

interface ParameterKind {
  readonly type: string;
  /** Stands for any value while a statement is described. */
  readonly sample: string;
  readonly size?: number;
  fromBinary(bytes: Buffer): unknown;
}

const integer = (size: number): ParameterKind => ({
  type: `Int${size * 8}`,
  sample: '1',
  size,
  fromBinary: (bytes) => (size === 8 ? bytes.readBigInt64BE() : bytes.readIntBE(0, size)),
});

/** `zone` is empty for the session's. */
const moment = (zone: string): ParameterKind => ({
  type: 'DateTime64(6)',
  sample: '2000-01-01 00:00:00',
  size: 8,
  fromBinary(bytes) {
    const micros = bytes.readBigInt64BE() + EPOCH_MICROS;
    const fraction = ((micros % 1_000_000n) + 1_000_000n) % 1_000_000n;
    return `${isoText(Number((micros - fraction) / 1000n), 19)}.${String(fraction).padStart(6, '0')}${zone}`;
  },
});

function isoText(milliseconds: number, length: number): string {
  const text = new Date(milliseconds).toJSON() ?? '';
  return /^\d{4}-/.test(text) ? text.slice(0, length) : refuse('22008', 'A date is out of range');
}

const KINDS = new Map<number, ParameterKind>([
  [OID.bool, { type: 'Bool', sample: 't', size: 1, fromBinary: ([byte]) => byte !== 0 }],
  [OID.int2, integer(2)],
  [OID.int4, integer(4)],
  [OID.int8, integer(8)],
  [OID.float4, { type: 'Float32', sample: '1', size: 4, fromBinary: (bytes) => bytes.readFloatBE() }],
  [OID.float8, { type: 'Float64', sample: '1', size: 8, fromBinary: (bytes) => bytes.readDoubleBE() }],
  [
    OID.date,
    {
      type: 'Date32',
      sample: '2000-01-01',
      size: 4,
      fromBinary: (bytes) => isoText((bytes.readInt32BE() + EPOCH_DAYS) * 86_400_000, 10),
    },
  ],
  [OID.timestamp, moment('')],
  [OID.timestamptz, moment('Z')],
  [
    OID.uuid,
    {
      type: 'UUID',
      sample: '00000000-0000-0000-0000-000000000000',
      size: 16,
      fromBinary: (bytes) => bytes.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
    },
  ],
]);

/** Those whose binary form is their bytes. */
const STRINGS = new Set<number>([
  OID.unspecified,
  OID.unknown,
  OID.bytea,
  OID.char,
  OID.name,
  OID.text,
  OID.json,
  OID.bpchar,
  OID.varchar,
]);

export const isUntyped = (oid: number): boolean => oid === OID.unspecified || oid === OID.unknown;

function byteaOf(text: string): Buffer {
  if (text.startsWith('\\x'))
    return text.length % 2 === 0 && !/[^\da-f]/i.test(text.slice(2))
      ? Buffer.from(text.slice(2), 'hex')
      : refuse('22P02', 'A bytea is not hexadecimal');
  const unescaped = text.replace(/\\([0-3][0-7]{2}|\\)/g, (_, code) =>
    code === '\\' ? code : String.fromCharCode(Number.parseInt(code, 8)),
  );
  return Buffer.from(unescaped, 'latin1');
}

function textArgument(oid: number, bytes: Buffer, isNumeric: boolean): Argument {
  const [kind, text] = [KINDS.get(oid), bytes.toString('latin1')];
  // JDBC puts an offset after a date.
  if (kind) return { type: kind.type, value: oid === OID.date ? text.slice(0, 10) : text };
  if (oid === OID.numeric) return decimalArgument(text);
  if (isNumeric && isUntyped(oid)) {
    if (/^[+-]?\d{1,19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text))
      return { type: 'Int64', value: BigInt(text) };
    if (/^[+-]?\d{1,400}(\.\d{0,400})?(e[+-]?\d{1,3})?$/i.test(text)) return { type: 'Float64', value: Number(text) };
  }
  return { type: 'String', value: oid === OID.bytea ? byteaOf(text) : bytes };
}

function binaryArgument(oid: number, bytes: Buffer): Argument {
  const kind = KINDS.get(oid);
  if (STRINGS.has(oid)) return { type: 'String', value: bytes };
  if (oid === OID.numeric && bytes.length >= 8 && bytes.length === 8 + 2 * bytes.readUInt16BE())
    return decimalArgument(takeNumeric(new Fields(bytes)));
  return kind?.size === bytes.length
    ? { type: kind.type, value: kind.fromBinary(bytes) }
    : refuse('22P03', `A parameter of type ${oid} cannot be read from ${bytes.length} bytes in binary`);
}

/** Text without a type is a string, as a quoted literal is, except where only a number will do. */
export function argumentOf(oid: number, bytes: Buffer | undefined, isBinary: boolean, isNumeric: boolean): Argument {
  if (bytes) return isBinary ? binaryArgument(oid, bytes) : textArgument(oid, bytes, isNumeric);
  const kind = KINDS.get(oid);
  return kind ? { type: `Nullable(${kind.type})`, value: null } : NULL_ARGUMENT;
}

export const sampleOf = (oid: number): Argument => textArgument(oid, Buffer.from(KINDS.get(oid)?.sample ?? '1'), false);
