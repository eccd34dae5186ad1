/** Taking, comparing and replacing one part of a string. */
import { compareBytes } from '../../runtime/kernels/compare.ts';
import { INT8, STRING } from '../../runtime/types/data-type.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { routineBinding } from '../routine.ts';
import { asInt64, checkSingle, constantString, constantUnsigned, expectCount } from './arguments.ts';
import { BYTES, UNITS, type Unit } from './characters.ts';
import { TextRoutine } from './text-routine.ts';
import { byRoutine, unary } from './unary.ts';

const [LINE_FEED, CARRIAGE_RETURN, SLASH, BACKSLASH] = [10, 13, 47, 92];

class FirstLine extends TextRoutine {
  run(bytes: Uint8Array, start: number, end: number): void {
    let at = start;
    while (at < end && bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) at++;
    this.give(bytes, start, at);
  }
}

const firstLine = unary(
  {
    name: 'firstLine',
    description: 'What precedes the first line feed or carriage return.',
    example: ["SELECT firstLine('mill\\nrace')", 'mill'],
    fixedString: 'illegal column',
  },
  byRoutine(STRING, () => new FirstLine()),
);

class Basename extends TextRoutine {
  run(bytes: Uint8Array, start: number, end: number): void {
    let at = end;
    while (at > start && bytes[at - 1] !== SLASH && bytes[at - 1] !== BACKSLASH) at--;
    this.give(bytes, at, end);
  }
}

const basename = unary(
  {
    name: 'basename',
    description: 'What follows the last slash or backslash.',
    example: ["SELECT basename('logs/2024/may.csv')", 'may.csv'],
    fixedString: 'illegal column',
  },
  byRoutine(STRING, () => new Basename()),
);

class TrailingByte extends TextRoutine {
  run(bytes: Uint8Array, start: number, end: number, last: Uint8Array, lastStart: number, lastEnd: number): void {
    this.give(bytes, start, end);
    if (start === end || bytes[end - 1] === last[lastStart]) return;
    this.resize(0);
    this.append(bytes, start, end);
    this.append(last, lastStart, lastEnd);
  }
}

const appendTrailingCharIfAbsent: ScalarFunction = {
  name: 'appendTrailingCharIfAbsent',
  description: 'A string with a byte added, unless it is empty or already ends with that byte.',
  example: ["SELECT appendTrailingCharIfAbsent('logs', '/')", 'logs/'],
  arity: [2, 2],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    checkSingle(constantString(context, args, 1), BYTES, context);
    return routineBinding(STRING, args, { create: () => new TrailingByte() });
  },
};

class SubstringOrder {
  private readonly aOffset: number;
  private readonly bOffset: number;
  private readonly size: number;

  constructor([aOffset, bOffset, size]: readonly number[]) {
    this.aOffset = aOffset;
    this.bOffset = bOffset;
    this.size = size;
  }

  run(a: Uint8Array, aStart: number, aEnd: number, b: Uint8Array, bStart: number, bEnd: number): number {
    const aFrom = Math.min(aStart + this.aOffset, aEnd) | 0;
    const bFrom = Math.min(bStart + this.bOffset, bEnd) | 0;
    const aTo = Math.min(aFrom + this.size, aEnd) | 0;
    return Math.sign(compareBytes(a, aFrom, aTo, b, bFrom, Math.min(bFrom + this.size, bEnd) | 0));
  }
}

const compareSubstrings: ScalarFunction = {
  name: 'compareSubstrings',
  description: 'The order (-1, 0 or 1) of two strings, each from its own offset (from 0), over at most so many bytes.',
  example: ["SELECT compareSubstrings('millrace', 'racing', 4, 0, 3)", '0'],
  arity: [5, 5],
  bind(args, context) {
    expectText(context, args, 0);
    expectText(context, args, 1);
    const numbers = [2, 3, 4].map((index) => constantUnsigned(context, args, index));
    return routineBinding(INT8, args, { create: () => new SubstringOrder(numbers), takes: [0, 1] });
  },
};

function overlay(unit: Unit): ScalarFunction {
  return {
    name: `overlay${unit.suffix}`,
    anyCase: unit === BYTES,
    description: `A string with another written over its ${unit.plural} from an offset, or in place of so many of them.`,
    differs: unit === BYTES ? undefined : 'Malformed UTF-8 may be cut at other places.',
    example: [`SELECT overlay${unit.suffix}('millrace', 'stone', 5, 4)`, 'millstone'],
    arity: [3, 4],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      expectKind(context, args, 1, 'String');
      for (let index = 2; index < args.length; index++) expectCount(context, args, index);
      return {
        type: STRING,
        convert: asInt64(args),
        run(text: string, patch: string, offset: bigint, length = -1n) {
          const kept = offset > 0n ? Number(offset) - 1 : Math.max(unit.count(text) + Number(offset), 0);
          const removed = length < 0n ? unit.count(patch) : Number(length);
          return text.slice(0, unit.span(text, kept)) + patch + text.slice(unit.span(text, kept + removed));
        },
      };
    },
  };
}

export const PART_FUNCTIONS = [
  firstLine,
  basename,
  appendTrailingCharIfAbsent,
  compareSubstrings,
  ...UNITS.map(overlay),
];
