/** Arithmetic where one operand is a Decimal and the other a Decimal or an integer. */
import { choose } from '../../fragments/choose.ts';
import { all, type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBoxed, asDouble, fromBoxed, numberOperand } from '../../fragments/forms.ts';
import type { NumberForm, Operand } from '../../fragments/operand.ts';
import { fail } from '../../runtime/errors.ts';
import { fitDecimal, nonZero } from '../../runtime/kernels/decimal.ts';
import { type DataType, DECIMAL_DIGITS, type DecimalType, decimalType } from '../../runtime/types/data-type.ts';
import { type Range, rangeFits } from '../../runtime/types/integers.ts';
import type { StrictBinding } from '../definition.ts';
import { type Numeric, type RingOperation, scaleOf } from './numeric.ts';
import { MULTIPLICATION } from './ring.ts';

/** The widest of the operands, with all the digits that it holds. DateTime64 or Time64 counts as a Decimal64. */
export function decimalResult(types: readonly DataType[], scale: number): DecimalType {
  const digitsOf = (type: DataType) =>
    type.kind === 'Decimal' ? DECIMAL_DIGITS[type.bits] : 'scale' in type ? DECIMAL_DIGITS[64] : 0;
  const precision = Math.max(...types.map(digitsOf));
  if (scale > precision) fail('ARGUMENT_OUT_OF_BOUND', `A Decimal of ${precision} digits cannot have scale ${scale}`);
  return decimalType(precision, scale);
}

function overflowCheck({ bits }: DecimalType, wraps = false): (value: bigint) => bigint {
  return wraps ? (value) => BigInt.asIntN(bits, value) : (value) => fitDecimal(value, bits);
}

/** The operand times a power of ten, if that is exact in a double. */
export function scaledUp(g: Emitter, operand: Operand, digits: number): (NumberForm & { range: Range }) | undefined {
  if (operand.form !== 'number' || !operand.range) return undefined;
  if (digits === 0) return { form: 'number', value: operand.value, range: operand.range };
  const factor = Number(`1e${digits}`);
  const product = MULTIPLICATION.inDoubles(operand.value, js`${factor}`, operand.range, { min: factor, max: factor });
  return product && { form: 'number', value: g.const('scaled', product[0]), range: product[1] };
}

/** An operation on the operands as doubles, and the same on bigints. `fitted` checks a bigint against the result's width. */
interface Checked {
  /** Gives the result first, then every value on the way that must be exact and fit too. */
  inDoubles(a: Code, b: Code): readonly Code[];
  inBigInts(a: Code, b: Code, fitted: (value: Code) => Code): Code;
}

/**
 * For ranges that do not rule out overflow. Rounding never brings a double back under 2^53, so where all the values
 * on the way are below that, they are exact. The rare row with a larger one is done again in bigints.
 */
function emitChecked(
  g: Emitter,
  type: DecimalType,
  [a, b]: readonly Operand[],
  operation: Checked,
): Operand | undefined {
  if (type.bits > 64) return undefined;
  const limit = type.bits === 32 ? 0x7fffffff : Number.MAX_SAFE_INTEGER;
  const values = operation.inDoubles(asDouble(g, a), asDouble(g, b));
  const exact = {
    test: () => all(values.map((value) => js`Math.abs(${value}) <= ${limit}`)),
    value: () => numberOperand(g, type, values[0], { min: -limit, max: limit }),
  };
  return choose(g, type, [exact], () => {
    const fitted = (value: Code) => js`${g.kernel('fitDecimal')}(${value}, ${type.bits})`;
    const result = fitted(operation.inBigInts(js`BigInt(${asBoxed(g, a)})`, js`BigInt(${asBoxed(g, b)})`, fitted));
    return type.bits === 32 ? numberOperand(g, type, js`Number(${result})`) : fromBoxed(g, type, result);
  });
}

const timesTen = (g: Emitter, value: Code, digits: number): Code =>
  digits === 0 ? value : g.const('scaled', js`${value} * ${Number(`1e${digits}`)}`);
const bigTimesTen = (value: Code, digits: number): Code => (digits === 0 ? value : js`${value} * 10n ** ${digits}n`);

/** Applies the operation after multiplying each operand by ten to the power of its `digits`. */
function decimalOperation(
  type: DecimalType,
  operation: RingOperation,
  digits: readonly number[],
  wraps = false,
): StrictBinding {
  const check = overflowCheck(type, wraps);
  const [leftFactor, rightFactor] = digits.map((count) => 10n ** BigInt(count));
  const shape = { bits: type.bits, signed: true };
  return {
    type,
    cheap: true,
    canThrow: true,
    run: (a: Numeric, b: Numeric) =>
      check(operation.exact(check(BigInt(a) * leftFactor), check(BigInt(b) * rightFactor))),
    emit(g, args) {
      const [a, b] = args.map((arg, i) => scaledUp(g, arg, digits[i]));
      const fits = a && b && rangeFits(a.range, shape) && rangeFits(b.range, shape);
      const exact = fits && operation.inDoubles(a.value, b.value, a.range, b.range);
      if (exact && rangeFits(exact[1], shape)) return numberOperand(g, type, ...exact);
      if (wraps) return undefined;
      return emitChecked(g, type, args, {
        inDoubles(left, right) {
          const [x, y] = [timesTen(g, left, digits[0]), timesTen(g, right, digits[1])];
          // Adding zero turns -0 into 0.
          return [g.const('value', js`${x} ${operation.operator} ${y} + 0`), x, y];
        },
        inBigInts: (x, y, fitted) =>
          js`${fitted(bigTimesTen(x, digits[0]))} ${operation.operator} ${fitted(bigTimesTen(y, digits[1]))}`,
      });
    },
  };
}

/** Addition or subtraction, at the larger scale. */
export function alignedOperation(types: readonly DataType[], operation: RingOperation, wraps = false): StrictBinding {
  const scale = Math.max(...types.map(scaleOf));
  return decimalOperation(
    decimalResult(types, scale),
    operation,
    types.map((type) => scale - scaleOf(type)),
    wraps,
  );
}

export function decimalProduct(types: readonly DataType[], wraps: boolean): StrictBinding {
  return decimalOperation(decimalResult(types, scaleOf(types[0]) + scaleOf(types[1])), MULTIPLICATION, [0, 0], wraps);
}

/** The quotient keeps the dividend's scale, or the divisor's if the dividend is an integer, and is cut towards zero. */
export function decimalQuotient(
  [left, right]: readonly DataType[],
  wraps = false,
): StrictBinding & { type: DecimalType } {
  if (left.kind === 'Decimal' && scaleOf(right) > left.scale) {
    fail('ARGUMENT_OUT_OF_BOUND', `Cannot divide ${left.name} by ${right.name}, which has the larger scale`);
  }
  const type = decimalResult([left, right], scaleOf(left.kind === 'Decimal' ? left : right));
  const check = overflowCheck(type, wraps);
  const digits = type.scale - scaleOf(left) + scaleOf(right);
  const factor = 10n ** BigInt(digits);
  return {
    type,
    canThrow: true,
    run: (a: Numeric, b: Numeric) => check(check(BigInt(a) * factor) / nonZero(BigInt(b))),
    emit: wraps
      ? undefined
      : (g, args) =>
          emitChecked(g, type, args, {
            inDoubles(a, b) {
              // A quotient of exact integers never rounds up to the next whole number, and one by zero fails the test.
              const dividend = timesTen(g, a, digits);
              return [g.const('value', js`Math.trunc(${dividend} / ${b}) + 0`), dividend, b];
            },
            inBigInts: (a, b, fitted) => js`${fitted(bigTimesTen(a, digits))} / ${g.kernel('nonZero')}(${b})`,
          }),
  };
}
