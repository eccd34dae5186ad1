/** The SQL type of a Parquet column, and how its stored values become that type's. */
import type { SchemaElement } from 'hyparquet';
import {
  BOOL,
  DATE32,
  type DataType,
  DECIMAL_DIGITS,
  dateTime64Type,
  decimalType,
  FLOAT32,
  FLOAT64,
  fixedStringType,
  type IntegerBits,
  intType,
  STRING,
  UUID,
} from '../../../runtime/types/data-type.ts';
import { damaged } from '../columnar/damage.ts';

export type Storage = 'littleEndian' | 'bigEndian' | 'uuid' | 'boolean' | 'int96' | 'float16' | 'bytes';

export interface LeafType {
  readonly type: DataType;
  readonly storage: Storage;
  /** The bytes of a stored value; 0 where each has its own length. */
  readonly size: number;
}

const SCALES = { MILLIS: 3, MICROS: 6, NANOS: 9 } as const;

export function leafType(element: SchemaElement): LeafType {
  switch (element.type) {
    case 'BOOLEAN':
      return { type: BOOL, storage: 'boolean', size: 1 };
    case 'INT32':
      return { type: integerType(element, 32), storage: 'littleEndian', size: 4 };
    case 'INT64':
      return { type: integerType(element, 64), storage: 'littleEndian', size: 8 };
    case 'INT96':
      return { type: dateTime64Type(9, 'UTC'), storage: 'int96', size: 12 };
    case 'FLOAT':
      return { type: FLOAT32, storage: 'littleEndian', size: 4 };
    case 'DOUBLE':
      return { type: FLOAT64, storage: 'littleEndian', size: 8 };
    case 'BYTE_ARRAY': {
      const decimal = decimalOf(element);
      return { type: decimal ?? STRING, storage: decimal ? 'bigEndian' : 'bytes', size: 0 };
    }
    case 'FIXED_LEN_BYTE_ARRAY':
      return fixedLengthType(element);
    default:
      return damaged(`column ${element.name} has no type`);
  }
}

function fixedLengthType(element: SchemaElement): LeafType {
  const size = element.type_length ?? 0;
  if (!(size > 0)) damaged(`column ${element.name} has no length`);
  const logical = element.logical_type?.type;
  const decimal = decimalOf(element);
  if (decimal) return { type: decimal, storage: 'bigEndian', size };
  if (logical === 'UUID' && size === 16) return { type: UUID, storage: 'uuid', size };
  if (logical === 'FLOAT16' && size === 2) return { type: FLOAT32, storage: 'float16', size };
  return { type: fixedStringType(size), storage: 'bytes', size };
}

function decimalOf(element: SchemaElement): DataType | undefined {
  const logical = element.logical_type?.type === 'DECIMAL' ? element.logical_type : undefined;
  if (!logical && element.converted_type !== 'DECIMAL') return undefined;
  const { precision = 0, scale = 0 } = logical ?? element;
  const valid = precision >= 1 && precision <= DECIMAL_DIGITS[256] && scale >= 0 && scale <= precision;
  return valid ? decimalType(precision, scale) : damaged(`column ${element.name} is a Decimal(${precision}, ${scale})`);
}

/** Newer files have a logical type, older ones only a converted type. */
function integerType(element: SchemaElement, bits: 32 | 64): DataType {
  const { logical_type: logical, converted_type: converted = '' } = element;
  if (logical?.type === 'TIMESTAMP' || logical?.type === 'TIME') return dateTime64Type(SCALES[logical.unit], 'UTC');
  if (converted.startsWith('TIME')) return dateTime64Type(converted.endsWith('MILLIS') ? 3 : 6, 'UTC');
  if (logical?.type === 'DATE' || converted === 'DATE') return DATE32;
  if (logical?.type === 'INTEGER' && [8, 16, 32, 64].includes(logical.bitWidth)) {
    return intType(logical.bitWidth as IntegerBits, logical.isSigned === true);
  }
  const [, unsigned, width] = /^(U?)INT_(\d+)$/.exec(converted) ?? ['', '', bits];
  return decimalOf(element) ?? intType(Number(width) as IntegerBits, !unsigned);
}
