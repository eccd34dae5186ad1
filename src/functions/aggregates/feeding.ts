/** Aggregates whose step is written once, on numbers, words and bytes, for both generated code and plain values. */
import { type Code, join, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBytes, asDouble, asWords, TWO_TO_32 } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { Scratch } from '../../runtime/kernels/scratch.ts';
import { highWordOf, lowWordOf } from '../../runtime/kernels/words.ts';
import type { Packable } from '../../runtime/records/packing.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { AggregateBinding } from '../aggregate-definition.ts';
import { doubleReader, emitDouble, type Numeric } from '../arithmetic/numeric.ts';

/** Takes some of a step's parts from a row. */
export interface Reading {
  run(values: readonly Value[]): readonly unknown[];
  emit(g: Emitter, args: readonly Operand[]): readonly Code[];
}

export function fed<State extends Packable>(
  readings: readonly Reading[],
  take: (state: State, ...parts: never[]) => State,
): Pick<AggregateBinding<State>, 'add' | 'feed'> {
  return {
    add(state, values) {
      const parts: unknown[] = [];
      for (const { run } of readings) parts.push(...run(values));
      return take(state, ...(parts as never[]));
    },
    feed: {
      take,
      emit(g, step, state, args) {
        const parts = readings.flatMap((reading) => reading.emit(g, args));
        const before = g.const('before', state);
        const after = g.const('after', js`${step}(${before}, ${join(parts)})`);
        g.line(js`if (${after} !== ${before}) ${state} = ${after};`);
      },
    },
  };
}

/** The nearest double to what is stored, so a Decimal counts in its last digits. */
export function stored(index: number): Reading {
  return { run: (values) => [Number(values[index])], emit: (g, args) => [asDouble(g, args[index])] };
}

/** The nearest double to the number that is meant. */
export function scaled(index: number, type: DataType): Reading {
  const read = doubleReader(type);
  return { run: (values) => [read(values[index] as Numeric)], emit: (g, args) => [emitDouble(g, args[index])] };
}

/** A number of up to 64 bits, without loss: the nearest double, and the small integer that this falls short by. */
export function withRemainder(index: number): Reading {
  return {
    run(values) {
      const value = values[index] as Numeric;
      const nearest = Number(value);
      return [nearest, typeof value === 'bigint' ? Number(value - BigInt(nearest)) : 0];
    },
    emit(g, args) {
      const operand = args[index];
      if (operand.form === 'number') return [operand.value, js`0`];
      const { low, high } = asWords(g, operand);
      const top = g.const(
        'top',
        js`(${high} ${integerShape(operand.type)?.signed ? js`|` : js`>>>`} 0) * ${TWO_TO_32}`,
      );
      const nearest = g.const('nearest', js`${top} + (${low} >>> 0)`);
      return [nearest, js`${top} - ${nearest} + (${low} >>> 0)`];
    },
  };
}

/** The low 64 bits of an integer, as two signed words. */
export function words(index: number): Reading {
  return {
    run(values) {
      const value = BigInt(values[index] as Numeric);
      return [lowWordOf(value), highWordOf(value)];
    },
    emit(g, args) {
      const { low, high } = asWords(g, args[index]);
      return [low, high];
    },
  };
}

/** A string as a Uint8Array, a start and an end. */
export function stretch(index: number): Reading {
  const scratch = new Scratch();
  return {
    run: (values) => [scratch.hold(values[index] as string), 0, (values[index] as string).length],
    emit(g, args) {
      const { bytes, start, end } = asBytes(g, args[index]);
      return [bytes, start, end];
    },
  };
}
