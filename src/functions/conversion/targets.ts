/** The types that have a `toType` function, and how each reads the arguments that complete it. */
import { fail } from '../../runtime/errors.ts';
import {
  BFLOAT16,
  BOOL,
  DATE,
  DATE32,
  type DataType,
  DECIMAL_DIGITS,
  dateTime64Type,
  dateTimeType,
  decimalType,
  FLOAT32,
  FLOAT64,
  IPV4,
  IPV6,
  intType,
  TIME,
  time64Type,
  UUID,
} from '../../runtime/types/data-type.ts';
import { constantInteger } from '../arguments.ts';
import type { Argument, BindContext } from '../definition.ts';

export interface Target {
  /** The function's name, after `to`. */
  readonly name: string;
  /** Set if a scale follows the value. */
  readonly scale?: { readonly max: number; readonly isOptional?: true };
  /** Whether a time zone may come next. */
  readonly zoned?: true;
  type(scale: number | undefined, zone: string | undefined): DataType;
  /** For examples: text, what it prints as, and what the type's zero prints as. */
  readonly sample: readonly [text: string, printed: string, zero: string];
}

function simple(type: DataType, text: string, zero: string): Target {
  return { name: type.name, type: () => type, sample: [text, text, zero] };
}

export const BOOL_TARGET = simple(BOOL, 'true', 'false');

export const TARGETS: readonly Target[] = [
  ...([8, 16, 32, 64, 128, 256] as const).flatMap((bits) => [
    simple(intType(bits, true), '-42', '0'),
    simple(intType(bits, false), '42', '0'),
  ]),
  simple(BFLOAT16, '1.5', '0'),
  simple(FLOAT32, '1.5', '0'),
  simple(FLOAT64, '1.5', '0'),
  ...Object.entries(DECIMAL_DIGITS).map(
    ([bits, digits]): Target => ({
      name: `Decimal${bits}`,
      scale: { max: digits },
      type: (scale = 0) => decimalType(digits, scale),
      sample: ['1.2345', '1.234', '0'],
    }),
  ),
  { ...simple(DATE, '2024-02-29', '1970-01-01'), zoned: true },
  { ...simple(DATE32, '1924-02-29', '1900-01-01'), zoned: true },
  {
    name: 'DateTime',
    zoned: true,
    type: (scale, zone) => (scale ? dateTime64Type(scale, zone) : dateTimeType(zone)),
    sample: ['2024-02-29T12:30:00', '2024-02-29 12:30:00', '1970-01-01 00:00:00'],
  },
  {
    name: 'DateTime64',
    scale: { max: 9, isOptional: true },
    zoned: true,
    type: (scale, zone) => dateTime64Type(scale ?? 3, zone),
    sample: ['2024-02-29 12:30:00.5', '2024-02-29 12:30:00.500', '1970-01-01 00:00:00.000'],
  },
  simple(TIME, '12:30:00', '00:00:00'),
  {
    name: 'Time64',
    scale: { max: 9, isOptional: true },
    type: (scale) => time64Type(scale ?? 3),
    sample: ['12:30:00.5', '12:30:00.500', '00:00:00.000'],
  },
  simple(UUID, '01234567-89ab-cdef-0123-456789abcdef', '00000000-0000-0000-0000-000000000000'),
  simple(IPV4, '192.0.2.1', '0.0.0.0'),
  simple(IPV6, '2001:db8::1', '::'),
];

export function scaleArgument(context: BindContext, args: readonly Argument[], index: number, max: number): number {
  const scale = constantInteger(context, args, index);
  if (scale < 0 || scale > max) fail('ARGUMENT_OUT_OF_BOUND', `The scale for ${context.name} must be from 0 to ${max}`);
  return scale;
}
