import { bytesOf } from '../../runtime/bytes.ts';
import { equalBytes } from '../../runtime/kernels/compare.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { routineBinding } from '../routine.ts';
import { asInt64, checkSingle, constantString, expectCount } from './arguments.ts';
import { BYTES, UNITS, type Unit } from './characters.ts';
import { doubleOfWords, TextRoutine } from './text-routine.ts';

class SeparatorCounter extends TextRoutine {
  private readonly separator: Uint8Array;

  constructor(separator: string) {
    super();
    this.separator = bytesOf(separator);
  }

  run(bytes: Uint8Array, start: number, end: number, low: number, high: number): void {
    const count = doubleOfWords(low, high);
    const { length, 0: first } = this.separator;
    this.give(bytes, start, count === 0 ? start : end);
    const step = count > 0 ? 1 : -1;
    let left = Math.abs(count);
    for (let at = count > 0 ? start : end - length; left > 0 && at >= start && at + length <= end; at += step) {
      if (bytes[at] !== first || !equalBytes(bytes, at, at + length, this.separator, 0, length) || --left > 0) continue;
      if (count > 0) this.end = at;
      else this.start = at + length;
    }
  }
}

function substringIndex(unit: Unit): ScalarFunction {
  const noun = unit === BYTES ? 'byte' : 'character';
  return {
    name: `substringIndex${unit.suffix}`,
    aliases: unit === BYTES ? ['SUBSTRING_INDEX'] : [],
    description: `What precedes the nth occurrence of a ${noun}; for a negative n, what follows the nth from the end.`,
    example: [`SELECT substringIndex${unit.suffix}('www.example.org', '.', -2)`, 'example.org'],
    arity: [3, 3],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      expectCount(context, args, 2);
      const separator = constantString(context, args, 1);
      checkSingle(separator, unit, context);
      const create = () => new SeparatorCounter(separator);
      return { ...routineBinding(STRING, args, { create, takes: [0, 2] }), convert: asInt64(args) };
    },
  };
}

export const SUBSTRING_INDEX_FUNCTIONS = UNITS.map(substringIndex);
