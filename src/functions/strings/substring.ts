/** Parts of a string by position. */
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asDouble, asWords, bytesOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { fail } from '../../runtime/errors.ts';
import { countCharacters, isContinuation, sequenceLength } from '../../runtime/kernels/utf8.ts';
import { INT64, STRING } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { routineBinding } from '../routine.ts';
import { asInt64, enumAsName, expectCount, type Integer } from './arguments.ts';
import { BYTES, UNITS, type Unit } from './characters.ts';
import { stretchOf } from './stretch.ts';
import { doubleOfWords, TextRoutine } from './text-routine.ts';
import { asciiEnd, WordView } from './word-view.ts';

/**
 * An offset counts from 1, or back from -1; 0 gives nothing. A negative length leaves that many off the end.
 * An offset before the start uses up some of the length.
 */
function sliceBytes(text: string, offset: number, length: number): string {
  const from = offset > 0 ? offset - 1 : text.length + offset;
  return text.slice(Math.max(from, 0), Math.max(length < 0 ? text.length + length : from + length, 0));
}

/** Steps by the length that each first byte announces. */
function stepForward(bytes: Uint8Array, from: number, end: number, count: number): number {
  if (count >= end - from) return end;
  let at = from;
  for (let i = 0; i < count && at < end; i++) at += sequenceLength(bytes[at]);
  return Math.min(at, end);
}

/** Where the last `count` characters begin. */
function stepBack(bytes: Uint8Array, start: number, end: number, count: number): number {
  let at = end;
  for (let seen = 0; seen < count && at > start; ) if (!isContinuation(bytes[--at])) seen++;
  return at;
}

/** Here an offset before the start uses up none of the length, unless the text is ASCII. */
class CharacterSlicer extends TextRoutine {
  private readonly bounds: Bounds;
  private readonly view = new WordView();

  constructor(bounds: Bounds) {
    super();
    this.bounds = bounds;
  }

  run(bytes: Uint8Array, start: number, end: number, low: number, high: number, low2?: number, high2 = 0): void {
    const first = doubleOfWords(low, high);
    const offset = this.bounds.offset(first);
    let count = this.bounds.length(first, low2 === undefined ? Infinity : doubleOfWords(low2, high2));
    const from = offset > 0 ? stepForward(bytes, start, end, offset - 1) : stepBack(bytes, start, end, -offset);
    const overshoot = -offset - (end - start);
    if (overshoot > 0 && asciiEnd(this.view.of(bytes), start, end) === end) {
      count = count < 0 ? count + end - start : count - overshoot;
    } else if (count < 0) {
      count += offset > 0 ? countCharacters(bytes, start, end) - offset + 1 : -offset;
    }
    this.give(bytes, from, stepForward(bytes, from, end, count));
  }
}

function emitSlice(g: Emitter, operand: Operand, offset: Code, length?: Code): Operand | undefined {
  const text = stretchOf(g, operand);
  if (!text) return undefined;
  const clamp = (value: Code, least: Code) =>
    js`${value} < ${least} ? ${least} : ${value} > ${text.end} ? ${text.end} : ${value} | 0`;
  const from = g.const('from', js`${offset} > 0 ? ${text.start} + ${offset} - 1 : ${text.end} + ${offset}`);
  const start = g.const('start', clamp(from, text.start));
  if (!length) return bytesOperand(g, STRING, text.bytes, start, text.end);
  const to = g.const('to', js`(${length} < 0 ? ${text.end} : ${from}) + ${length}`);
  return bytesOperand(g, STRING, text.bytes, start, clamp(to, start));
}

/** A function's own arguments as an offset and a length, for plain numbers and for code. */
interface Bounds {
  readonly offset: (first: number) => number;
  readonly length: (first: number, second: number) => number;
  readonly inline: (g: Emitter, first: Code, second?: Code) => readonly [offset: Code, length?: Code];
}

/** ClickHouse reads a UInt64 as signed here. */
const signed = (value: Integer): number => (typeof value === 'number' ? value : Number(BigInt.asIntN(64, value)));

function bindSlice(unit: Unit, bounds: Bounds, args: readonly Argument[], context: BindContext): StrictBinding {
  const convert = args.map(({ type }, i) =>
    i === 0 ? enumAsName(args)?.[0] : type.kind === 'Float' ? INT64 : undefined,
  );
  for (let i = 1; i < args.length; i++) if (!convert[i]) expectCount(context, args, i);
  if (unit !== BYTES) {
    return { ...routineBinding(STRING, args, { create: () => new CharacterSlicer(bounds) }), convert: asInt64(args) };
  }
  return {
    type: STRING,
    convert: convert.some(Boolean) ? convert : undefined,
    run: (text: string, first: Integer, second: Integer = Infinity) =>
      sliceBytes(text, bounds.offset(signed(first)), bounds.length(signed(first), signed(second))),
    emit(g, [text, ...numbers]) {
      const values = numbers.map((one) =>
        asDouble(g, one.form === 'number' ? one : { ...asWords(g, one), type: INT64 }),
      );
      return emitSlice(g, text, ...bounds.inline(g, values[0], values[1]));
    },
  };
}

function substring(unit: Unit): ScalarFunction {
  const bounds: Bounds = {
    offset: (offset) => offset,
    length: (_, length) => length,
    inline: (_, offset, length) => [offset, length],
  };
  return {
    name: `substring${unit.suffix}`,
    aliases: unit === BYTES ? ['substr', 'mid', 'byteSlice'] : [],
    anyCase: unit === BYTES,
    description: `The ${unit.plural} of a string from an offset (from 1, or back from -1), up to an optional length.`,
    differs:
      unit === BYTES
        ? undefined
        : 'An offset before the start uses up some of the length if the string is ASCII; in ClickHouse, if its whole block is.',
    example: [`SELECT substring${unit.suffix}('millrace', 5, 3)`, 'rac'],
    arity: [2, 3],
    bind(args, context) {
      if (unit === BYTES) expectKind(context, args, 0, 'String', 'FixedString', 'Enum');
      else expectKind(context, args, 0, 'String');
      if (args[0].constant === undefined && (args[1].constant === 0 || args[1].constant === 0n)) {
        fail('ZERO_ARRAY_OR_TUPLE_INDEX', 'Positions in a string count from 1');
      }
      return bindSlice(unit, bounds, args, context);
    },
  };
}

function end(side: string, bounds: Bounds, unit: Unit, output: string): ScalarFunction {
  return {
    name: side + unit.suffix,
    anyCase: unit === BYTES,
    description: `So many ${unit.plural} from the ${side} of a string; if negative, all but so many from the other end.`,
    example: [`SELECT ${side}${unit.suffix}('millrace', 4)`, output],
    arity: [2, 2],
    bind(args, context) {
      if (unit === BYTES) expectKind(context, args, 0, 'String', 'FixedString');
      else expectKind(context, args, 0, 'String');
      return bindSlice(unit, bounds, args, context);
    },
  };
}

const LEFT: Bounds = { offset: () => 1, length: (count) => count, inline: (_, count) => [js`1`, count] };
const RIGHT: Bounds = {
  offset: (count) => (count < 0 ? 1 - count : 0 - count),
  length: () => Infinity,
  inline: (g, count) => [g.const('offset', js`${count} < 0 ? 1 - ${count} : 0 - ${count}`)],
};

export const SUBSTRING_FUNCTIONS = UNITS.flatMap((unit) => [
  substring(unit),
  end('left', LEFT, unit, 'mill'),
  end('right', RIGHT, unit, 'race'),
]);
