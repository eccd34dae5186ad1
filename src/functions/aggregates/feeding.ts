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

/** Takes some of a step's numbers from a row. */
export interface Reading {
  run(values: readonly Value[]): readonly number[];
  emit(g: Emitter, args: readonly Operand[]): readonly Code[];
}

/** One serves a thread, since a step is done with it when it returns. */
const row = new Float64Array(4);

function emitStep(g: Emitter, feed: Code, state: Code, numbers: readonly Code[], bytes?: Code): void {
  const [take, cells] = [g.hoist('take', js`${feed}.take`), g.hoist('row', js`${feed}.row`)];
  for (const [i, number] of numbers.entries()) g.line(js`${cells}[${i}] = ${number};`);
  const before = g.const('before', state);
  const after = g.const('after', js`${take}(${join(bytes ? [before, cells, bytes] : [before, cells])})`);
  g.line(js`if (${after} !== ${before}) ${state} = ${after};`);
}

type Step<State extends Packable> = Pick<AggregateBinding<State>, 'add' | 'feed'>;

/** The step finds what the readings give at the start of `row`, in order. */
export function fed<State extends Packable>(
  readings: readonly Reading[],
  take: (state: State, row: Float64Array) => State,
): Step<State> {
  return {
    add(state, values) {
      let at = 0;
      for (const { run } of readings) for (const number of run(values)) row[at++] = number;
      return take(state, row);
    },
    feed: {
      row,
      take,
      emit: (g, feed, state, args) =>
        emitStep(
          g,
          feed,
          state,
          readings.flatMap((reading) => reading.emit(g, args)),
        ),
    },
  };
}

/** For one string. The row holds its start and its end. */
export function fedText<State extends Packable>(
  take: (state: State, row: Float64Array, bytes: Uint8Array) => State,
): Step<State> {
  const scratch = new Scratch();
  return {
    add(state, [text]) {
      row[0] = 0;
      row[1] = (text as string).length;
      return take(state, row, scratch.hold(text as string));
    },
    feed: {
      row,
      take,
      emit(g, feed, state, [text]) {
        const { bytes, start, end } = asBytes(g, text);
        emitStep(g, feed, state, [start, end], bytes);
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
