/** `startsWith` and `endsWith` in whole characters, or in any case. */
import { equalBytes } from '../../runtime/kernels/compare.ts';
import { lowerByte } from '../../runtime/kernels/letters.ts';
import { isContinuation, sequenceLength } from '../../runtime/kernels/utf8.ts';
import { UINT8 } from '../../runtime/types/data-type.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { type Routine, routineBinding } from '../routine.ts';
import { bindArrayAffix } from './affix.ts';
import { CaseTable } from './case-changers.ts';
import { codePointAt, encodedLength } from './code-points.ts';
import { TRUTH_RANGE } from './unary.ts';

abstract class AffixTest implements Routine {
  protected readonly atStart: boolean;

  constructor(atStart: boolean) {
    this.atStart = atStart;
  }

  run(text: Uint8Array, start: number, end: number, part: Uint8Array, partStart: number, partEnd: number): number {
    const size = partEnd - partStart;
    return +(size <= end - start && this.isAt(text, this.atStart ? start : end - size, end, part, partStart, partEnd));
  }

  /** The text has at least as many bytes from `at` as the part. */
  protected abstract isAt(
    text: Uint8Array,
    at: number,
    end: number,
    part: Uint8Array,
    from: number,
    to: number,
  ): boolean;
}

class WholeCharacters extends AffixTest {
  protected isAt(text: Uint8Array, at: number, end: number, part: Uint8Array, from: number, to: number): boolean {
    const stop = at + to - from;
    if (!equalBytes(text, at, stop, part, from, to)) return false;
    if (!this.atStart) return from === to || !isContinuation(part[from]);
    let boundary = at;
    while (boundary < stop) boundary += sequenceLength(text[boundary]);
    return Math.min(boundary, end) === stop;
  }
}

class AnyAsciiCase extends AffixTest {
  protected isAt(text: Uint8Array, at: number, _: number, part: Uint8Array, from: number, to: number): boolean {
    for (let i = at, j = from; j < to; i++, j++) if (lowerByte(text[i]) !== lowerByte(part[j])) return false;
    return true;
  }
}

const LOWER_CASE = new CaseTable((character) => character.toLowerCase());

/** Alone, a capital sigma is not at the end of a word. */
function lowerPoint(point: number): number {
  if (point < 0x80) return lowerByte(point);
  const lower = LOWER_CASE.of(point);
  return lower >= 0 ? lower : point === 0x3a3 ? 0x3c3 : point;
}

class AnyCase extends AffixTest {
  protected isAt(text: Uint8Array, at: number, end: number, part: Uint8Array, from: number, to: number): boolean {
    for (let i = at, j = from; j < to; ) {
      const found = i < end ? codePointAt(text, i, end) : -1;
      const wanted = codePointAt(part, j, to);
      if (found < 0 || wanted < 0 || lowerPoint(found) !== lowerPoint(wanted)) return false;
      i += encodedLength(found);
      j += encodedLength(wanted);
    }
    return true;
  }
}

const VARIANTS = [
  { suffix: 'UTF8', Test: WholeCharacters, remark: 'in whole characters', parts: ['É', 'é'] },
  { suffix: 'CaseInsensitive', Test: AnyAsciiCase, remark: 'ignoring the case of ASCII letters', parts: ['ÉT', 'Té'] },
  { suffix: 'CaseInsensitiveUTF8', Test: AnyCase, remark: 'ignoring the case of all letters', parts: ['éT', 'TÉ'] },
];

function variantsOf(base: 'startsWith' | 'endsWith'): ScalarFunction[] {
  const atStart = base === 'startsWith';
  return VARIANTS.map(({ suffix, Test, remark, parts }) => ({
    name: base + suffix,
    description: `Like \`${base}\`, ${remark}.`,
    example: [`SELECT ${base}${suffix}('Été', '${parts[atStart ? 0 : 1]}')`, '1'],
    arity: [2, 2],
    bind(args, context) {
      if (args.every(({ type }) => type.kind === 'Array')) return bindArrayAffix(atStart, args);
      for (const index of args.keys()) {
        if (suffix.endsWith('UTF8')) expectKind(context, args, index, 'String');
        else expectText(context, args, index);
      }
      return routineBinding(UINT8, args, { create: () => new Test(atStart), range: TRUTH_RANGE });
    },
  }));
}

export const AFFIX_VARIANT_FUNCTIONS = [...variantsOf('startsWith'), ...variantsOf('endsWith')];
