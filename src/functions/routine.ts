/**
 * A function that is written once, on bytes and words. Generated code calls it on its columns as they lie, and
 * the plain implementation converts values for it.
 */
import type { Code } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import type { Operand } from '../fragments/operand.ts';
import { byteString } from '../runtime/bytes.ts';
import { Scratch } from '../runtime/kernels/scratch.ts';
import { highWordOf, lowWordOf, signedFromWords, unsignedFromWords } from '../runtime/kernels/words.ts';
import { type DataType, isText, withoutNull } from '../runtime/types/data-type.ts';
import { integerShape, type Range, usesBigInt } from '../runtime/types/integers.ts';
import type { Value } from '../runtime/types/value.ts';
import type { Argument, StrictBinding } from './definition.ts';

/** Each place in a lane's code has one of its own, so it may keep scratch space. A class keeps its calls monomorphic. */
export interface Routine {
  /**
   * Takes a string as a Uint8Array with a start and an end, a 64-bit integer as its low and high signed words, and any
   * other number as it is. Returns a number as it is, or the low word of a 64-bit integer that has no `range`.
   */
  run(...parts: never[]): unknown;
  /** Left by `run`: the high word, or the stretch that holds a string. That may be part of an argument. */
  readonly high?: number;
  readonly bytes?: Uint8Array;
  readonly start?: number;
  readonly end?: number;
  /** Left by `run` if the result's type is Nullable. The rest must still be a valid value. */
  readonly isNull?: boolean;
}

export interface RoutineUse {
  create(): Routine;
  /** The positions of the arguments that it takes; by default, all. */
  readonly takes?: readonly number[];
  /** Holds every result, if that is an integer. */
  readonly range?: Range;
}

/** For arguments that no one call can take, such as any number of them: generated code calls the object step by step. */
export interface DrivenRoutine {
  create(): object;
  drive(g: Emitter, routine: Code, args: readonly Operand[]): Operand;
}

export type Passing = 'bytes' | 'words' | 'number';

/** How a value of the type is passed to and from a routine, if it can be. */
export function passingOf(type: DataType): Passing | undefined {
  if (isText(type)) return 'bytes';
  if (integerShape(type)?.bits === 64) return 'words';
  return type.kind === 'Float' || (integerShape(type) && !usesBigInt(type)) ? 'number' : undefined;
}

function resultReader(type: DataType, { range }: RoutineUse): (routine: Routine, returned: number) => Value {
  if (isText(type)) return ({ bytes, start, end }) => byteString(bytes as Uint8Array, start, end);
  if (!usesBigInt(type)) return (_, returned) => returned;
  if (range) return (_, returned) => BigInt(returned);
  const fromWords = integerShape(type)?.signed ? signedFromWords : unsignedFromWords;
  return ({ high = 0 }, low) => fromWords(low, high);
}

/** The result and every argument that is taken must have a passing. */
export function routineBinding(type: DataType, args: readonly Argument[], use: RoutineUse): StrictBinding {
  const taken = (use.takes ?? [...args.keys()]).map((at) => ({
    at,
    passing: passingOf(args[at].type),
    scratch: new Scratch(),
  }));
  const read = resultReader(withoutNull(type), use);
  let routine: Routine | undefined;
  function run(...values: Value[]): Value {
    const parts: unknown[] = [];
    for (const { at, passing, scratch } of taken) {
      const value = values[at];
      if (passing === 'bytes') parts.push(scratch.hold(value as string), 0, (value as string).length);
      else if (passing === 'words') parts.push(lowWordOf(value as bigint), highWordOf(value as bigint));
      else parts.push(value);
    }
    routine ??= use.create();
    const returned = routine.run(...(parts as never[])) as number;
    return routine.isNull ? null : read(routine, returned);
  }
  return { type, run, routine: use };
}
