/** What the arithmetic functions share: result types, and operations on floats and wrapping integers. */
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asDouble, asWords, numberOperand, wordsOperand, wrappedOperand } from '../../fragments/forms.ts';
import type { Operand, WordsForm } from '../../fragments/operand.ts';
import { type DataType, FLOAT64, type IntegerBits, type IntType } from '../../runtime/types/data-type.ts';
import { integerWrapper, type Range, rangeOfType } from '../../runtime/types/integers.ts';
import type { StrictBinding } from '../definition.ts';

export type Numeric = number | bigint;

/** The width that holds a sum or product: double, but 64 bits and wider stay as they are. */
export function nextWidth(bits: number): IntegerBits {
  return (bits < 64 ? bits * 2 : bits) as IntegerBits;
}

export const scaleOf = (type: DataType): number => ('scale' in type ? type.scale : 0);

/** Reads a number of the type as the nearest double. */
export function doubleReader(type: DataType): (value: Numeric) => number {
  const unit = Number(`1e${scaleOf(type)}`);
  return (value) => Number(value) / unit;
}

export function emitDouble(g: Emitter, operand: Operand): Code {
  const scale = scaleOf(operand.type);
  const value = asDouble(g, operand);
  return scale === 0 ? value : g.const('value', js`${value} / ${Number(`1e${scale}`)}`);
}

export function floatOperation(
  [left, right]: readonly DataType[],
  run: (a: number, b: number) => number,
  code: (a: Code, b: Code) => Code,
): StrictBinding {
  const [readLeft, readRight] = [doubleReader(left), doubleReader(right)];
  return {
    type: FLOAT64,
    cheap: true,
    run: (a: Numeric, b: Numeric) => run(readLeft(a), readRight(b)),
    emit: (g, [a, b]) => numberOperand(g, FLOAT64, code(emitDouble(g, a), emitDouble(g, b))),
  };
}

/** An operation whose low bits depend only on the low bits of its operands, so that it can wrap. */
export interface RingOperation {
  readonly operator: Code;
  exact(a: bigint, b: bigint): bigint;
  /** The result as a double, and its range, if that is exact. */
  inDoubles(a: Code, b: Code, aRange: Range, bRange: Range): readonly [Code, Range] | undefined;
  inWords(g: Emitter, a: WordsForm, b: WordsForm): readonly [low: Code, high: Code];
}

export function integerOperation(type: DataType, bits: number, operation: RingOperation): StrictBinding {
  const wrap = integerWrapper(type);
  return {
    type,
    cheap: true,
    run: (a: Numeric, b: Numeric) => wrap(operation.exact(BigInt(a), BigInt(b))),
    emit(g, [a, b]) {
      if (a.form === 'number' && b.form === 'number' && a.range && b.range) {
        const exact = operation.inDoubles(a.value, b.value, a.range, b.range);
        if (exact) return wrappedOperand(g, type, ...exact);
      }
      if (bits > 64) return undefined;
      const [low, high] = operation.inWords(g, asWords(g, a), asWords(g, b));
      return bits === 64 ? wordsOperand(g, type, low, high) : wrappedOperand(g, type, low, INT32_RANGE);
    },
  };
}

export const INT32_RANGE: Range = { min: -0x80000000, max: 0x7fffffff };

/** The range of an integer operand, if it is in the number form. */
export function rangeOf(operand: Operand): Range | undefined {
  return operand.form === 'number' ? (operand.range ?? rangeOfType(operand.type)) : undefined;
}

export const widest = (a: IntType, b: IntType): IntegerBits => Math.max(a.bits, b.bits) as IntegerBits;
