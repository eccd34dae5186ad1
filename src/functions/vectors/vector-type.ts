/** A numeric indexed vector is a stored state of groupNumericIndexedVector: a fixed-point number for each of some indexes. */
import { fail } from '../../runtime/errors.ts';
import type { DataType, FloatType, IntType, StateType } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext } from '../definition.ts';
import { bindState } from '../states/state-type.ts';

export const VECTOR_AGGREGATE = 'groupNumericIndexedVector';

/** How many bits a number has before and after its point. */
export type Shape = readonly [integerBits: number, fractionBits: number];
/** Each number is multiplied by two to the power of the fraction's bits. */
export type Vector = readonly [shape: Shape, numbers: Map<number, bigint>];

const FLOAT_SHAPE: Shape = [40, 24];
const INT64_LIMIT = 2 ** 63;

/** The vectors of one type of index and of value. */
export class Vectors {
  readonly index: IntType;
  readonly value: IntType | FloatType;
  readonly defaultShape: Shape;
  /** Any number, as a plain value of the vector's type. */
  readonly asValue: (number: Numeric) => Numeric;

  constructor([index, value]: readonly DataType[]) {
    if (index.kind !== 'Int' || index.bits > 32)
      fail('ILLEGAL_TYPE_OF_ARGUMENT', `A vector's index must be an integer of up to 32 bits, not ${index.name}`);
    if (value.kind !== 'Float' && (value.kind !== 'Int' || value.bits > 64))
      fail('ILLEGAL_TYPE_OF_ARGUMENT', `A vector holds floats or integers of up to 64 bits, not ${value.name}`);
    [this.index, this.value] = [index, value];
    this.defaultShape = value.kind === 'Float' ? FLOAT_SHAPE : [value.bits, 0];
    const wrap = integerWrapper(value);
    const whole = (number: Numeric) => wrap(typeof number === 'bigint' ? number : Math.trunc(number));
    this.asValue = value.kind === 'Int' ? whole : (n) => (value.bits === 32 ? Math.fround(Number(n)) : Number(n));
  }

  wrapped([integerBits, fractionBits]: Shape, scaled: bigint): bigint {
    const isUnsigned = this.value.kind === 'Int' && !this.value.signed;
    return (isUnsigned ? BigInt.asUintN : BigInt.asIntN)(integerBits + fractionBits, scaled);
  }

  scaled(shape: Shape, number: Numeric): bigint {
    if (!Number.isFinite(Number(number))) fail('INCORRECT_DATA', 'A vector holds only finite numbers');
    const value = this.asValue(number);
    const scaled = typeof value === 'bigint' ? value : BigInt(Math.trunc(value * 2 ** shape[1]));
    if (scaled < -INT64_LIMIT || scaled >= INT64_LIMIT)
      fail('INCORRECT_DATA', `${number} is out of range for a vector with ${shape[1]} bits of fraction`);
    return this.wrapped(shape, scaled);
  }

  unscaled([, fractionBits]: Shape, scaled: bigint): Numeric {
    return this.asValue(this.value.kind === 'Int' ? scaled : Number(scaled) / 2 ** fractionBits);
  }

  /** Adds to the number at an index, in place. */
  add([shape, numbers]: Vector, index: number, scaled: bigint): void {
    numbers.set(index, this.wrapped(shape, (numbers.get(index) ?? 0n) + scaled));
  }
}

export function totalOf([[, fractionBits], numbers]: Vector): number {
  let total = 0n;
  for (const scaled of numbers.values()) total += scaled;
  return Number(total) / 2 ** fractionBits;
}

/** Copies of two vectors, in a shape that holds both. */
export function aligned(...vectors: readonly [Vector, Vector]): Vector[] {
  const most = (part: 0 | 1) => Math.max(...vectors.map(([shape]) => shape[part]));
  const shape: Shape = [Math.min(most(0), 64 - most(1)), most(1)];
  return vectors.map(([[, fractionBits], numbers]) => [
    shape,
    new Map(Array.from(numbers, ([index, scaled]) => [index, scaled << BigInt(shape[1] - fractionBits)])),
  ]);
}

export interface StoredVectors {
  readonly type: StateType;
  readonly vectors: Vectors;
  decode(value: string): Vector;
  encode(vector: Vector): string;
}

export function expectVector(context: BindContext, args: readonly Argument[], index: number): StoredVectors {
  const { type } = args[index];
  if (type.kind !== 'AggregateFunction' || !new RegExp(`^${VECTOR_AGGREGATE}(If|State)*$`).test(type.call.name))
    return illegalArgument(context, args, index, 'a numeric indexed vector');
  const { codec } = bindState(type, context);
  return {
    type,
    vectors: new Vectors(type.args),
    decode: (value) => codec.decode(value) as Vector,
    encode: codec.encode,
  };
}
