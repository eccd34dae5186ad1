/**
 * Arithmetic on whole numbers, as steps that are chained. Each step has a plain form and an emitted one that tracks
 * the range, so a function built from steps gets both. Every value must stay exact in a double.
 */
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { wrappedOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import { integerWrapper, type Range, rangeFits } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';

/** A whole number in generated code. */
export interface Whole {
  readonly value: Code;
  readonly range: Range;
}

export interface Step {
  run(value: number): number;
  emit(g: Emitter, input: Whole): Whole;
}

/** A whole number that is taken from a SQL value. */
export interface Measure {
  run(value: Value): number;
  emit(g: Emitter, operand: Operand): Whole;
}

const UNCHANGED: Step = { run: (value) => value, emit: (_, input) => input };

export function chain(...steps: readonly Step[]): Step {
  const [first = UNCHANGED, ...rest] = steps.filter((step) => step !== UNCHANGED);
  if (rest.length === 0) return first;
  const second = chain(...rest);
  return { run: (value) => second.run(first.run(value)), emit: (g, input) => second.emit(g, first.emit(g, input)) };
}

export function measured(start: Measure, ...steps: readonly Step[]): Measure {
  const step = chain(...steps);
  return { run: (value) => step.run(start.run(value)), emit: (g, operand) => step.emit(g, start.emit(g, operand)) };
}

/** The measure as a value of an integer type, wrapped if it does not fit. */
export function resultOf(measure: Measure, type: DataType) {
  const wrap = integerWrapper(type);
  return {
    canThrow: false,
    cheap: true,
    run: (value: Value): Value => wrap(measure.run(value)),
    emit(g: Emitter, operand: Operand): Operand {
      const { value, range } = measure.emit(g, operand);
      return wrappedOperand(g, type, value, range);
    },
  };
}

export function whole(g: Emitter, value: Code, min: number, max: number): Whole {
  return { value: g.const('whole', value), range: { min: min + 0, max: max + 0 } };
}

/** A step that never decreases, so that the ends of the range map to the ends of the result's. */
export function rising(run: (value: number) => number, code: (g: Emitter, input: Whole) => Code): Step {
  return { run, emit: (g, input) => whole(g, code(g, input), run(input.range.min), run(input.range.max)) };
}

/** A number that a step is built with: a fact of the calendar, or, if it comes from the query, one to bind. */
export type Constant = number | { readonly bound: number };

const numberOf = (constant: Constant): number => (typeof constant === 'number' ? constant : constant.bound);
const codeOf = (g: Emitter, constant: Constant): Code =>
  typeof constant === 'number' ? js`${constant}` : g.bind(constant.bound);

export function plus(amount: Constant): Step {
  const size = numberOf(amount);
  if (size === 0) return UNCHANGED;
  return rising(
    (value) => value + size,
    (g, { value }) => js`${value} + ${codeOf(g, amount)}`,
  );
}

/** The factor, like every divisor below, is positive. */
export function times(factor: Constant): Step {
  const size = numberOf(factor);
  if (size === 1) return UNCHANGED;
  return rising(
    (value) => value * size,
    (g, { value }) => js`${value} * ${codeOf(g, factor)}`,
  );
}

/** On unsigned words V8 divides in integers, and by a literal with a multiplication. */
const isWord = (range: Range): boolean => rangeFits(range, { bits: 32, signed: false });

export function floorDivide(divisor: Constant): Step {
  const size = numberOf(divisor);
  if (size === 1) return UNCHANGED;
  return rising(
    (value) => Math.floor(value / size),
    (g, { value, range }) =>
      isWord(range)
        ? js`((${value} >>> 0) / ${codeOf(g, divisor)}) >>> 0`
        : js`Math.floor(${value} / ${codeOf(g, divisor)})`,
  );
}

/** Down to a multiple. */
export function floorTo(multiple: Constant): Step {
  return chain(floorDivide(multiple), times(multiple));
}

/** Never negative. */
export function modulo(divisor: number): Step {
  const floor = floorTo(divisor);
  const run = (value: number) => value - floor.run(value);
  return {
    run,
    emit(g, input) {
      const { value, range } = input;
      const code = isWord(range) ? js`(${value} >>> 0) % ${divisor}` : js`${value} - ${floor.emit(g, input).value}`;
      const staysInOneTurn = floor.run(range.min) === floor.run(range.max);
      return staysInOneTurn ? whole(g, code, run(range.min), run(range.max)) : whole(g, code, 0, divisor - 1);
    },
  };
}

export function clamp(min: number, max: number): Step {
  return rising(
    (value) => Math.max(min, Math.min(max, value)),
    (_, { value, range }) => {
      const capped = range.max > max ? js`Math.min(${max}, ${value})` : value;
      return range.min < min ? js`Math.max(${min}, ${capped})` : capped;
    },
  );
}

/** The sum of two steps on the same input. */
export function sum(first: Step, second: Step): Step {
  return {
    run: (value) => first.run(value) + second.run(value),
    emit(g, input) {
      const [a, b] = [first.emit(g, input), second.emit(g, input)];
      return whole(g, js`${a.value} + ${b.value}`, a.range.min + b.range.min, a.range.max + b.range.max);
    },
  };
}

/** The input, less what a step makes of it. */
export function less(part: Step): Step {
  return {
    run: (value) => value - part.run(value),
    emit(g, input) {
      const { value, range } = part.emit(g, input);
      return whole(g, js`${input.value} - ${value}`, input.range.min - range.max, input.range.max - range.min);
    },
  };
}
