/** Arithmetic where one operand is a Decimal and the other a Decimal or an integer. */
import { js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { numberOperand } from '../../fragments/forms.ts';
import type { NumberForm, Operand } from '../../fragments/operand.ts';
import { fail } from '../../runtime/errors.ts';
import { type DataType, DECIMAL_DIGITS, type DecimalType, decimalType } from '../../runtime/types/data-type.ts';
import { integerLimits, type Range, rangeFits } from '../../runtime/types/integers.ts';
import type { StrictBinding } from '../definition.ts';
import { type Numeric, type RingOperation, scaleOf } from './numeric.ts';
import { MULTIPLICATION } from './ring.ts';

/** The widest of the operands, with all the digits that it holds. DateTime64 counts as a Decimal64. */
export function decimalResult(types: readonly DataType[], scale: number): DecimalType {
  const digitsOf = (type: DataType) =>
    type.kind === 'Decimal' ? DECIMAL_DIGITS[type.bits] : type.kind === 'DateTime64' ? DECIMAL_DIGITS[64] : 0;
  const precision = Math.max(...types.map(digitsOf));
  if (scale > precision) fail('ARGUMENT_OUT_OF_BOUND', `A Decimal of ${precision} digits cannot have scale ${scale}`);
  return decimalType(precision, scale);
}

export function overflowCheck({ bits, name }: DecimalType): (value: bigint) => bigint {
  const [min, max] = integerLimits({ bits, signed: true });
  return (value) => (value < min || value > max ? fail('DECIMAL_OVERFLOW', `The result does not fit ${name}`) : value);
}

/** The operand times a power of ten, if that is exact in a double. */
export function scaledUp(g: Emitter, operand: Operand, digits: number): (NumberForm & { range: Range }) | undefined {
  if (operand.form !== 'number' || !operand.range) return undefined;
  if (digits === 0) return { form: 'number', value: operand.value, range: operand.range };
  const factor = Number(`1e${digits}`);
  const product = MULTIPLICATION.inDoubles(operand.value, js`${factor}`, operand.range, { min: factor, max: factor });
  return product && { form: 'number', value: g.const('scaled', product[0]), range: product[1] };
}

/** Applies the operation after multiplying each operand by ten to the power of its `digits`. */
export function decimalOperation(
  type: DecimalType,
  operation: RingOperation,
  digits: readonly number[],
): StrictBinding {
  const check = overflowCheck(type);
  const [leftFactor, rightFactor] = digits.map((count) => 10n ** BigInt(count));
  const shape = { bits: type.bits, signed: true };
  return {
    type,
    cheap: true,
    canThrow: true,
    run: (a: Numeric, b: Numeric) =>
      check(operation.exact(check(BigInt(a) * leftFactor), check(BigInt(b) * rightFactor))),
    emit(g, args) {
      // Inline only where the ranges rule out overflow.
      const [a, b] = args.map((arg, i) => scaledUp(g, arg, digits[i]));
      if (!a || !b || !rangeFits(a.range, shape) || !rangeFits(b.range, shape)) return undefined;
      const exact = operation.inDoubles(a.value, b.value, a.range, b.range);
      return exact && rangeFits(exact[1], shape) ? numberOperand(g, type, ...exact) : undefined;
    },
  };
}

/** Addition or subtraction, at the larger scale. */
export function alignedOperation(types: readonly DataType[], operation: RingOperation): StrictBinding {
  const scale = Math.max(...types.map(scaleOf));
  return decimalOperation(
    decimalResult(types, scale),
    operation,
    types.map((type) => scale - scaleOf(type)),
  );
}

export function decimalProduct(types: readonly DataType[]): StrictBinding {
  return decimalOperation(decimalResult(types, scaleOf(types[0]) + scaleOf(types[1])), MULTIPLICATION, [0, 0]);
}

/** The quotient keeps the dividend's scale, or the divisor's if the dividend is an integer, and is cut towards zero. */
export function decimalQuotient([left, right]: readonly DataType[]): StrictBinding & { type: DecimalType } {
  if (left.kind === 'Decimal' && scaleOf(right) > left.scale) {
    fail('ARGUMENT_OUT_OF_BOUND', `Cannot divide ${left.name} by ${right.name}, which has the larger scale`);
  }
  const type = decimalResult([left, right], scaleOf(left.kind === 'Decimal' ? left : right));
  const check = overflowCheck(type);
  const factor = 10n ** BigInt(type.scale - scaleOf(left) + scaleOf(right));
  return {
    type,
    canThrow: true,
    run: (a: Numeric, b: Numeric) => check(BigInt(a) * factor) / nonZero(BigInt(b)),
  };
}

export function nonZero<T extends Numeric>(divisor: T): T {
  return Number(divisor) === 0 ? fail('ILLEGAL_DIVISION', 'Division by zero') : divisor;
}
