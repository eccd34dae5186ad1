/** Rounding a number of one type to a given number of digits after the point. */

import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asDouble, constantOperand, numberOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { type DecimalType, FLOAT32, type FloatType, type IntType } from '../../runtime/types/data-type.ts';
import { toBFloat16 } from '../../runtime/types/floats.ts';
import { integerLimits, integerWrapper, rangeFits, safeRange } from '../../runtime/types/integers.ts';
import { type Numeric, scaleOf } from '../arithmetic/numeric.ts';
import { shapeOf } from '../conversion/numbers.ts';
import type { Mode } from './modes.ts';

export interface Rounder {
  run(value: Numeric): Numeric;
  emit(g: Emitter, operand: Operand): Operand | undefined;
}

/** Scales by a power of ten, rounds and scales back, each in the type's precision, as ClickHouse does. */
function floatRounder(type: FloatType, mode: Mode, digits: number): Rounder {
  if (type.brain) {
    const { run } = floatRounder(FLOAT32, mode, digits);
    return { run: (value) => toBFloat16(Number(run(value))), emit: () => undefined };
  }
  const narrow = type.bits === 32 ? Math.fround : Number;
  const narrowCode = (value: Code) => (type.bits === 32 ? js`Math.fround(${value})` : value);
  // ClickHouse holds the power in 64 bits, and it saturates.
  const power = narrow(Math.min(Number(`1e${Math.abs(digits)}`), 2 ** 64));
  const [there, back] = digits > 0 ? [js`*`, js`/`] : [js`/`, js`*`];
  return {
    run: (value) =>
      digits > 0
        ? narrow(mode.float(narrow(Number(value) * power)) / power)
        : narrow(mode.float(narrow(Number(value) / power)) * power),
    emit(g, operand) {
      const value = asDouble(g, operand);
      if (digits === 0) return numberOperand(g, type, js`${mode.floatCode(g)}(${value})`);
      const factor = g.bind(power);
      const rounded = js`${mode.floatCode(g)}(${narrowCode(js`${value} ${there} ${factor}`)})`;
      return numberOperand(g, type, narrowCode(js`${rounded} ${back} ${factor}`));
    },
  };
}

/** Rounds to a multiple of `unit`. Near the ends of the type the result wraps, as in ClickHouse. */
function multipleRounder(type: IntType | DecimalType, mode: Mode, unit: bigint): Rounder {
  const shape = shapeOf(type);
  const wrap = integerWrapper(type);
  const [below, above] = mode.nudges(unit);
  const sumBits = mode.widens ? Math.max(shape.bits, 32) : shape.bits;
  const wrapSum = shape.signed ? BigInt.asIntN : BigInt.asUintN;
  const round = (value: bigint) => {
    const nudged = wrapSum(sumBits, value + (value < 0n ? below : above));
    const isOddHalf = mode.halvesToEven && nudged % unit === 0n && (nudged / unit) % 2n !== 0n;
    return ((isOddHalf ? value : nudged) / unit) * unit;
  };
  return {
    run: (value) => wrap(round(BigInt(value))),
    emit(g, operand) {
      if (operand.form !== 'number' || !operand.range || unit > Number.MAX_SAFE_INTEGER) return undefined;
      const { value, range } = operand;
      const reach = safeRange(range.min + (range.min < 0 ? Number(below) : 0), range.max + Number(above));
      // Inline only where nothing wraps.
      if (!reach || !rangeFits(reach, shape)) return undefined;
      const size = g.bind(Number(unit));
      const nudge = js`${value} < 0 ? ${g.bind(Number(below))} : ${g.bind(Number(above))}`;
      const sum = g.const('nudged', js`${value} + (${nudge})`);
      const cut = mode.halvesToEven ? js`(Math.abs(${sum} % (2 * ${size})) === ${size} ? ${value} : ${sum})` : sum;
      const [min, max] = [range.min, range.max].map((end) => Number(round(BigInt(end))));
      return numberOperand(g, type, js`Math.trunc(${cut} / ${size}) * ${size} + 0`, { min, max });
    },
  };
}

/** No type holds ten to this power. */
const TOO_MANY_DIGITS = 78;

export function rounder(type: IntType | FloatType | DecimalType, mode: Mode, digits: number): Rounder {
  if (type.kind === 'Float') return floatRounder(type, mode, digits);
  const dropped = scaleOf(type) - digits;
  if (dropped <= 0) return { run: (value) => value, emit: (_, operand) => operand };
  const unit = 10n ** BigInt(Math.min(dropped, TOO_MANY_DIGITS));
  if (unit <= integerLimits(shapeOf(type))[1]) return multipleRounder(type, mode, unit);
  const zero = integerWrapper(type)(0);
  return { run: () => zero, emit: (g) => constantOperand(g, type, zero) };
}
