/** One search for a substring, with case and UTF-8 as its parameters. */
import { js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { numberOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { Needle } from '../../runtime/kernels/needle.ts';
import { isUtf8 } from '../../runtime/regex/engines.ts';
import { UINT64 } from '../../runtime/types/data-type.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { passingOf } from '../routine.ts';
import { enumAsName, type Integer, preparing, refuseFixedString } from './arguments.ts';
import { lowerPairs, upperPairs } from './case-pairs.ts';
import { BYTES, CHARACTERS, isAscii, type Unit } from './characters.ts';
import { LENGTH_RANGE } from './length.ts';
import { lowerAscii } from './letter-case.ts';
import { NeedleSet, type Spellings } from './needle-set.ts';
import { CountingSearch, type Finder, PositionSearch } from './search-routine.ts';
import { stretchOf } from './stretch.ts';

export interface SearchMode {
  /** What ends the function's name, and its description. */
  readonly suffix: string;
  readonly remark: string;
  readonly unit: Unit;
  readonly ignoreCase: boolean;
  /** Makes equal what counts as equal, and keeps every position. */
  readonly fold: (text: string) => string;
}

function searchMode(unit: Unit, fold?: SearchMode['fold']): SearchMode {
  const remark = fold ? `, ignoring the case of ${unit === BYTES ? 'ASCII' : 'all'} letters` : '';
  const suffix = (fold ? 'CaseInsensitive' : '') + unit.suffix;
  return { suffix, remark, unit, ignoreCase: Boolean(fold), fold: fold ?? ((text) => text) };
}

const EXACT = searchMode(BYTES);
const ANY_ASCII_CASE = searchMode(BYTES, lowerAscii);
const ANY_CASE = searchMode(CHARACTERS, (text) => (isAscii(text) ? text.toLowerCase() : lowerPairs(text)));
export const SEARCH_MODES = [EXACT, ANY_ASCII_CASE, searchMode(CHARACTERS), ANY_CASE];

export function spellingsOf(mode: SearchMode, needle: string): Spellings {
  const lower = mode.fold(needle);
  if (!mode.ignoreCase) return [lower, lower];
  return [lower, mode === ANY_CASE ? upperPairs(lower) : lower.replace(/[a-z]+/g, (run) => run.toUpperCase())];
}

/** Whether a Finder agrees with folding the text. Part of a character may match only once the text is folded. */
export const isFindable = (mode: SearchMode, needle: string): boolean => mode !== ANY_CASE || isUtf8(needle);

/** A Needle knows the case of ASCII letters only. */
const fitsNeedle = (mode: SearchMode, needle: string): boolean => mode !== ANY_CASE || isAscii(needle);

function finderOf(mode: SearchMode, needle: string): Finder {
  return fitsNeedle(mode, needle) ? new Needle(needle, mode.ignoreCase) : new NeedleSet([spellingsOf(mode, needle)]);
}

/** What a function makes of a text and a needle. */
interface Answer {
  /** Both are folded. `from` is in bytes; past the end of the text, the answer is 0. */
  plain(text: string, needle: string, from: number, unit: Unit): number;
  readonly OnBytes: typeof PositionSearch | typeof CountingSearch;
}

export const POSITION: Answer = {
  plain(text, needle, from, unit) {
    const found = text.indexOf(needle, from);
    return found < 0 ? 0 : unit.count(text.slice(0, found)) + 1;
  },
  OnBytes: PositionSearch,
};

const OCCURRENCES: Answer = {
  plain(text, needle, from) {
    if (needle === '') return 0;
    let count = 0;
    for (let at = text.indexOf(needle, from); at >= 0; at = text.indexOf(needle, at + needle.length)) count++;
    return count;
  },
  OnBytes: CountingSearch,
};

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
    return BigInt(answer.plain(text, foldNeedle(needle), unit.span(text, skipped), unit));
  };
  const wanted = args[1 - textAt].constant;
  const takes = args.length > 2 ? [textAt, 2] : [textAt];
  const isOnBytes =
    typeof wanted === 'string' && isFindable(mode, wanted) && takes.every((at) => passingOf(args[at].type));
  return {
    routine: isOnBytes
      ? {
          create: () => new answer.OnBytes(finderOf(mode, wanted), wanted.length, unit !== BYTES),
          takes,
          range: LENGTH_RANGE,
        }
      : undefined,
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
  const binding = bindSearch(mode, POSITION, args, context, textAt);
  const needle = args[1 - textAt].constant;
  if (typeof needle !== 'string' || args.length > 2 || !fitsNeedle(mode, needle)) return binding;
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
  bind: (args, context) =>
    bindPosition(EXACT, args, context, Number(context.settings.function_locate_has_mysql_compatible_argument_order)),
};

function countSubstrings(mode: SearchMode): ScalarFunction {
  return {
    name: `countSubstrings${mode.suffix}`,
    anyCase: mode === EXACT,
    description: `How many times a needle occurs, without overlaps${mode.remark}. May take a start.`,
    differs: 'Counts from the start that is given, even where an occurrence before it overlaps the first.',
    example: [`SELECT countSubstrings${mode.suffix}('aaaaAA', 'aa')`, mode.ignoreCase ? '3' : '2'],
    arity: [2, 3],
    bind: (args, context) => bindSearch(mode, OCCURRENCES, args, context),
  };
}

export const SEARCH_FUNCTIONS = [
  ...SEARCH_MODES.map(position),
  locate,
  ...[EXACT, ANY_ASCII_CASE, ANY_CASE].map(countSubstrings),
];
