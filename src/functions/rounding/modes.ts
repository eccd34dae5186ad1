import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { roundHalfEven } from '../../runtime/kernels/maths.ts';

/** A way to round. */
export interface Mode {
  float(value: number): number;
  floatCode(g: Emitter): Code;
  /**
   * What to add to an integer so that cutting it towards zero rounds it to a multiple of `unit`, if it is negative
   * and if it is not.
   */
  nudges(unit: bigint): readonly [negative: bigint, other: bigint];
  /** Whether an integer that is halfway goes to the even multiple. */
  readonly halvesToEven?: true;
  /** Whether ClickHouse adds the nudge in at least 32 bits, rather than in the type's own width. */
  readonly widens?: true;
}

/** A half goes to even in a float, and away from zero otherwise. */
export const NEAREST: Mode = {
  float: roundHalfEven,
  floatCode: (g) => g.kernel('roundHalfEven'),
  nudges: (unit) => [-unit / 2n, unit / 2n],
  widens: true,
};

export const BANKERS: Mode = { ...NEAREST, halvesToEven: true };
export const DOWN: Mode = { float: Math.floor, floatCode: () => js`Math.floor`, nudges: (unit) => [1n - unit, 0n] };
export const UP: Mode = { float: Math.ceil, floatCode: () => js`Math.ceil`, nudges: (unit) => [0n, unit - 1n] };
export const TOWARDS_ZERO: Mode = { float: Math.trunc, floatCode: () => js`Math.trunc`, nudges: () => [0n, 0n] };
