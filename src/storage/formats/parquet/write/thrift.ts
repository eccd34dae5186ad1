/** Thrift's compact protocol, in which Parquet keeps its metadata. */
import { writeString, writeText, writeVarint } from '../../native/wire.ts';
import type { ByteWriter } from '../../output/byte-writer.ts';

/** A number is an i32 or an enum, and a bigint an i64. No number is below -(2 ** 31) or above 2 ** 52. */
export type ThriftValue = boolean | number | bigint | string | Uint8Array | Byte | Struct | readonly ThriftValue[];

/** By the numbers of its fields in parquet.thrift. */
export interface Struct {
  readonly [field: number]: ThriftValue | undefined;
}

export class Byte {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

const TYPES = { true: 1, false: 2, byte: 3, i32: 5, i64: 6, binary: 8, list: 9, struct: 12 };

function typeOf(value: ThriftValue): number {
  if (typeof value === 'boolean') return value ? TYPES.true : TYPES.false;
  if (typeof value === 'number') return TYPES.i32;
  if (typeof value === 'bigint') return TYPES.i64;
  if (typeof value === 'string' || value instanceof Uint8Array) return TYPES.binary;
  if (value instanceof Byte) return TYPES.byte;
  return Array.isArray(value) ? TYPES.list : TYPES.struct;
}

function writeValue(out: ByteWriter, value: ThriftValue): void {
  // A field's type already tells a boolean's value.
  if (typeof value === 'boolean') return;
  if (typeof value === 'number' || typeof value === 'bigint') {
    writeVarint(out, value < 0 ? -2 * Number(value) - 1 : 2 * Number(value));
  } else if (typeof value === 'string') writeText(out, value);
  else if (value instanceof Uint8Array) writeString(out, value, 0, value.length);
  else if (value instanceof Byte) out.byte(value.value);
  else if (Array.isArray(value)) {
    out.byte((Math.min(value.length, 15) << 4) | typeOf(value[0] ?? {}));
    if (value.length >= 15) writeVarint(out, value.length);
    for (const element of value) writeValue(out, element);
  } else writeStruct(out, value as Struct);
}

export function writeStruct(out: ByteWriter, struct: Struct): void {
  let previous = 0;
  for (const field of Object.keys(struct).map(Number)) {
    const value = struct[field];
    if (value === undefined) continue;
    const step = field - previous;
    out.byte((step <= 15 ? step << 4 : 0) | typeOf(value));
    if (step > 15) writeValue(out, field);
    writeValue(out, value);
    previous = field;
  }
  out.byte(0);
}
