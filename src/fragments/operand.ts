import type { Dictionary } from '../runtime/columns/column.ts';
import type { DataType } from '../runtime/types/data-type.ts';
import type { Range } from '../runtime/types/integers.ts';
import type { Value } from '../runtime/types/value.ts';
import type { Code } from './code.ts';

/**
 * A SQL value in generated code: which variables hold it, and in what form. Every Code in an operand
 * is cheap, free of effects and safe to splice into any expression, any number of times.
 */
export type Operand = Typed & Form;

interface Typed {
  readonly type: DataType;
  /** Set exactly when the type is Nullable. Where it is true, the form holds some valid value of the inner type. */
  readonly isNull?: Code;
  /** Set when the value is known while generating. */
  readonly constant?: Value;
}

export type Form = NumberForm | WordsForm | BytesForm | CodeForm | ListForm | TupleForm | LambdaForm | BoxedForm;

/** A JavaScript number: a float, or an integer of any width whose range is known to be exact in a double. */
export interface NumberForm {
  readonly form: 'number';
  readonly value: Code;
  /** Set exactly for integers, which are never -0. */
  readonly range?: Range;
  /** The boolean that the value (0 or 1) came from. */
  readonly test?: Code;
}

/** A 64-bit integer as two signed 32-bit words. */
export interface WordsForm {
  readonly form: 'words';
  readonly low: Code;
  readonly high: Code;
}

/** A string as a stretch of a Uint8Array. */
export interface BytesForm {
  readonly form: 'bytes';
  readonly bytes: Code;
  readonly start: Code;
  readonly end: Code;
}

/** A string as its position in a dictionary. */
export interface CodeForm {
  readonly form: 'code';
  readonly code: Code;
  readonly dictionary: DictionaryAccess;
}

export interface DictionaryAccess {
  /** The Dictionary object and its entries' arrays. */
  readonly object: Code;
  readonly offsets: Code;
  readonly bytes: Code;
  /** Set when one sorted dictionary serves the whole query: codes then compare as their strings do. */
  readonly shared?: Dictionary;
}

/** An Array or Map, as the elements at positions `start` to `end`. */
export interface ListForm {
  readonly form: 'list';
  readonly start: Code;
  readonly end: Code;
  /** Emits the read of one element. */
  readonly element: (position: Code) => Operand;
}

export interface TupleForm {
  readonly form: 'tuple';
  readonly fields: readonly Operand[];
}

/** A lambda, whose operand has the type of its result. */
export interface LambdaForm {
  readonly form: 'lambda';
  readonly parameters: readonly DataType[];
  /** Emits the body, here, for these arguments. */
  readonly apply: (args: readonly Operand[]) => Operand;
}

/** The plain Value, for strings, bigints and arrays. Whatever is a number as a plain value has the number form. */
export interface BoxedForm {
  readonly form: 'boxed';
  readonly value: Code;
}
