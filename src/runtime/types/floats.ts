import type { DataType, FloatType } from './data-type.ts';

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/** Rounds to a Float32, and drops the low half of that. */
export function toBFloat16(value: number): number {
  single[0] = value;
  singleBits[0] &= ~0xffff;
  return Number.isNaN(value) ? value : single[0];
}

export const isBFloat16 = (type: DataType): boolean => type.kind === 'Float' && type.brain === true;

/** Gives the value of the type that a double becomes. */
export const narrowerTo = ({ bits, brain }: Pick<FloatType, 'bits' | 'brain'>): ((value: number) => number) =>
  brain ? toBFloat16 : bits === 32 ? Math.fround : Number;

/** The width of a value in ClickHouse's memory and formats. */
export const floatBits = ({ bits, brain }: FloatType): 16 | 32 | 64 => (brain ? 16 : bits);
