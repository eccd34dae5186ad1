/** The Arrow type of each SQL type, as ClickHouse's Arrow output has it. */
import * as arrow from 'apache-arrow';
import { type DataType, type Field, type IntervalUnit, withoutNull } from '../../../runtime/types/data-type.ts';

export interface Mapping {
  readonly timeZone: string;
  /** ClickHouse writes a DateTime as a plain UInt32. */
  readonly dateTimeAsInteger: boolean;
}

const { SECOND, MILLISECOND, MICROSECOND, NANOSECOND } = arrow.TimeUnit;
/** By thousands. */
const TIME_UNITS = [SECOND, MILLISECOND, MICROSECOND, NANOSECOND];
const DURATION_UNITS: readonly IntervalUnit[] = ['Second', 'Millisecond', 'Microsecond', 'Nanosecond'];

const UUID_EXTENSION = [
  ['ARROW:extension:name', 'arrow.uuid'],
  ['ARROW:extension:metadata', ''],
] as const;

export function arrowField({ name, type }: Field, mapping: Mapping): arrow.Field {
  const inner = withoutNull(type);
  const metadata = new Map<string, string>(inner.kind === 'UUID' ? UUID_EXTENSION : []);
  return new arrow.Field(
    name,
    arrowType(inner, mapping),
    type.kind === 'Nullable' || type.kind === 'Nothing',
    metadata,
  );
}

function arrowType(type: DataType, mapping: Mapping): arrow.DataType {
  const child = (name: string, of: DataType) => arrowField({ name, type: of }, mapping);
  switch (type.kind) {
    case 'Nothing':
      return new arrow.Null();
    case 'Nullable':
      return arrowType(type.inner, mapping);
    case 'Int':
      return type.bool ? new arrow.Bool() : integerType(type.bits, type.signed);
    case 'Enum':
      return integerType(type.bits, true);
    case 'IPv4':
      return new arrow.Uint32();
    case 'Float':
      return type.bits === 32 ? new arrow.Float32() : new arrow.Float64();
    case 'Decimal':
      return new arrow.Decimal(type.scale, type.precision, Math.max(128, type.bits));
    case 'String':
      return new arrow.Utf8();
    case 'AggregateFunction':
      return new arrow.Binary();
    case 'FixedString':
      return new arrow.FixedSizeBinary(type.length);
    case 'UUID':
    case 'IPv6':
      return new arrow.FixedSizeBinary(16);
    case 'Date':
    case 'Date32':
      return new arrow.DateDay();
    case 'DateTime':
      return mapping.dateTimeAsInteger
        ? new arrow.Uint32()
        : new arrow.Timestamp(SECOND, type.timeZone ?? mapping.timeZone);
    case 'DateTime64':
      return new arrow.Timestamp(TIME_UNITS[Math.ceil(type.scale / 3)], type.timeZone ?? mapping.timeZone);
    case 'Time':
      return new arrow.TimeSecond();
    case 'Time64':
      return type.scale <= 6 ? new arrow.TimeMicrosecond() : new arrow.TimeNanosecond();
    case 'Interval': {
      const unit = DURATION_UNITS.indexOf(type.unit);
      return unit < 0 ? new arrow.Int64() : new arrow.Duration(TIME_UNITS[unit]);
    }
    case 'Array':
      return new arrow.List(child('item', type.element));
    case 'Tuple':
      return new arrow.Struct(type.elements.map((element, i) => child(type.names?.[i] ?? `${i + 1}`, element)));
    case 'Map': {
      const entry = new arrow.Struct([child('key', type.key), child('value', type.value)]);
      return new arrow.Map_(new arrow.Field('entries', entry, false));
    }
  }
}

function integerType(bits: number, signed: boolean): arrow.DataType {
  if (bits === 8) return signed ? new arrow.Int8() : new arrow.Uint8();
  if (bits === 16) return signed ? new arrow.Int16() : new arrow.Uint16();
  if (bits === 32) return signed ? new arrow.Int32() : new arrow.Uint32();
  if (bits === 64) return signed ? new arrow.Int64() : new arrow.Uint64();
  return new arrow.FixedSizeBinary(bits / 8);
}
