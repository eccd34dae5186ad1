/** The sets of types that many aggregates take. */
import { type DataType, isNumber } from '../../runtime/types/data-type.ts';
import { illegalArgument } from '../arguments.ts';
import type { Argument, BindContext } from '../definition.ts';

export interface Kinds {
  /** Completes "must be". */
  readonly phrase: string;
  has(type: DataType): boolean;
}

const isNative = (type: DataType) => type.kind === 'Float' || (type.kind === 'Int' && type.bits <= 64);
const isUnsigned = (type: DataType) => type.kind === 'Int' && type.bits <= 64 && !type.signed;
const isPlainTime = ({ kind }: DataType) => kind === 'Date' || kind === 'DateTime';

export const NUMBERS: Kinds = { phrase: 'a number', has: isNumber };
export const NUMBERS_AND_ENUMS: Kinds = { phrase: 'a number', has: (type) => isNumber(type) || type.kind === 'Enum' };
export const NATIVE_NUMBERS: Kinds = { phrase: 'a float or an integer of up to 64 bits', has: isNative };
export const INTEGERS_AND_FLOATS: Kinds = {
  phrase: 'an integer or a float',
  has: ({ kind }) => kind === 'Int' || kind === 'Float',
};
export const STATES: Kinds = { phrase: 'a state', has: ({ kind }) => kind === 'AggregateFunction' };
export const UNSIGNED: Kinds = { phrase: 'an unsigned integer of up to 64 bits', has: isUnsigned };
export const FLAGS: Kinds = {
  phrase: 'a UInt8',
  has: (type) => type.kind === 'Int' && type.bits === 8 && !type.signed,
};
export const NUMBERS_AND_TIMES: Kinds = {
  phrase: 'a number, a date or a time',
  has: (type) => isNumber(type) || isPlainTime(type) || type.kind === 'DateTime64' || type.kind === 'Date32',
};
export const NATIVE_NUMBERS_AND_TIMES: Kinds = {
  phrase: 'a float, an integer of up to 64 bits, a Date or a DateTime',
  has: (type) => isNative(type) || isPlainTime(type),
};
export const TIMESTAMPS: Kinds = {
  phrase: 'an unsigned integer, a Date or a DateTime',
  has: (type) => isUnsigned(type) || isPlainTime(type),
};

/** Checks each argument against its kinds. The last of those stand for all further arguments. */
export function expectKinds(context: BindContext, args: readonly Argument[], ...expected: readonly Kinds[]): void {
  for (const [i, { type }] of args.entries()) {
    const { has, phrase } = expected[Math.min(i, expected.length - 1)];
    if (!has(type)) illegalArgument(context, args, i, phrase);
  }
}
