/** One search for a substring, with case and UTF-8 as its parameters. */
import { js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { numberOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { UINT64 } from '../../runtime/types/data-type.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { enumAsName, type Integer, preparing, refuseFixedString } from './arguments.ts';
import { BYTES, CHARACTERS, type Unit } from './characters.ts';
import { LENGTH_RANGE } from './length.ts';
import { lowerAscii, lowerEachCharacter } from './letter-case.ts';
import { stretchOf } from './stretch.ts';

export interface SearchMode {
  /** What ends the function's name, and its description. */
  readonly suffix: string;
  readonly remark: string;
  readonly unit: Unit;
  readonly ignoreCase: boolean;
  /** Makes equal what counts as equal, and keeps every position in `unit`. */
  readonly fold: (text: string) => string;
}

function searchMode(unit: Unit, fold?: SearchMode['fold']): SearchMode {
  const remark = fold ? `, ignoring the case of ${unit === BYTES ? 'ASCII' : 'all'} letters` : '';
  const suffix = (fold ? 'CaseInsensitive' : '') + unit.suffix;
  return { suffix, remark, unit, ignoreCase: Boolean(fold), fold: fold ?? ((text) => text) };
}

const EXACT = searchMode(BYTES);
const ANY_ASCII_CASE = searchMode(BYTES, lowerAscii);
const ANY_CASE = searchMode(CHARACTERS, lowerEachCharacter);
export const SEARCH_MODES = [EXACT, ANY_ASCII_CASE, searchMode(CHARACTERS), ANY_CASE];

/** What a function makes of a folded text and needle. `from` is in bytes; past the end of the text, the answer is 0. */
type Answer = (text: string, needle: string, from: number) => number;

/** Binds `(text, needle[, start])`, or with `textAt` 1 `(needle, text[, start])`. */
function bindSearch(
  mode: SearchMode,
  answer: Answer,
  args: readonly Argument[],
  context: BindContext,
  textAt = 0,
): StrictBinding {
  refuseFixedString(context, args[textAt]);
  const isEnum = expectKind(context, args, textAt, 'String', 'Enum').kind === 'Enum';
  expectKind(context, args, 1 - textAt, 'String');
  if (args.length > 2 && expectKind(context, args, 2, 'Int').signed) {
    illegalArgument(context, args, 2, 'an unsigned integer');
  }
  const { unit, fold } = mode;
  const foldNeedle = preparing(args[1 - textAt], fold);
  const search = (given: string, needle: string, start: Integer = 1) => {
    const text = fold(given);
    const skipped = Math.max(Number(start) - 1, 0);
    if (skipped > 0 && skipped > unit.count(text)) return 0n;
    return BigInt(answer(text, foldNeedle(needle), unit.span(text, skipped)));
  };
  return {
    type: UINT64,
    convert: isEnum ? args.map((arg) => enumAsName([arg])?.[0]) : undefined,
    run: textAt === 0 ? search : (needle: string, text: string, start?: Integer) => search(text, needle, start),
  };
}

function emitPosition(g: Emitter, mode: SearchMode, operand: Operand, wanted: string): Operand | undefined {
  const text = stretchOf(g, operand);
  if (!text) return undefined;
  const needle = g.keep('needle', (bind) => js`new ${g.kernel('Needle')}(${bind(wanted)}, ${bind(mode.ignoreCase)})`);
  const found = g.const('found', js`${needle}.find(${text.bytes}, ${text.start}, ${text.end})`);
  const before =
    mode.unit === BYTES
      ? js`${found} - ${text.start}`
      : js`${g.kernel('countCharacters')}(${text.bytes}, ${text.start}, ${found})`;
  return numberOperand(g, UINT64, js`${found} < 0 ? 0 : ${before} + 1`, LENGTH_RANGE);
}

function bindPosition(mode: SearchMode, args: readonly Argument[], context: BindContext, textAt = 0): StrictBinding {
  const answer: Answer = (text, needle, from) => {
    const found = text.indexOf(needle, from);
    return found < 0 ? 0 : mode.unit.count(text.slice(0, found)) + 1;
  };
  const binding = bindSearch(mode, answer, args, context, textAt);
  const needle = args[1 - textAt].constant;
  // A Needle knows the case of ASCII letters only.
  if (typeof needle !== 'string' || args.length > 2 || mode === ANY_CASE) return binding;
  return { ...binding, emit: (g, operands) => emitPosition(g, mode, operands[textAt], needle) };
}

function position(mode: SearchMode): ScalarFunction {
  return {
    name: `position${mode.suffix}`,
    aliases: mode === ANY_ASCII_CASE ? ['instr'] : [],
    anyCase: mode === EXACT,
    description: `Where a needle first occurs, in ${mode.unit.plural} from 1, or 0${mode.remark}. May take a start.`,
    example: [`SELECT position${mode.suffix}('café noir', 'noir')`, mode.unit === BYTES ? '7' : '6'],
    arity: [2, 3],
    bind: (args, context) => bindPosition(mode, args, context),
  };
}

const locate: ScalarFunction = {
  name: 'locate',
  anyCase: true,
  description: 'Like `position`, but with the needle first, as in MySQL.',
  example: ["SELECT locate('race', 'millrace')", '5'],
  arity: [2, 3],
  bind: (args, context) => bindPosition(EXACT, args, context, 1),
};

const occurrences: Answer = (text, needle, from) => {
  if (needle === '') return 0;
  let count = 0;
  for (let at = text.indexOf(needle, from); at >= 0; at = text.indexOf(needle, at + needle.length)) count++;
  return count;
};

function countSubstrings(mode: SearchMode): ScalarFunction {
  return {
    name: `countSubstrings${mode.suffix}`,
    anyCase: mode === EXACT,
    description: `How many times a needle occurs, without overlaps${mode.remark}. May take a start.`,
    example: [`SELECT countSubstrings${mode.suffix}('aaaaAA', 'aa')`, mode.ignoreCase ? '3' : '2'],
    arity: [2, 3],
    bind: (args, context) => bindSearch(mode, occurrences, args, context),
  };
}

export const SEARCH_FUNCTIONS = [
  ...SEARCH_MODES.map(position),
  locate,
  ...[EXACT, ANY_ASCII_CASE, ANY_CASE].map(countSubstrings),
];
