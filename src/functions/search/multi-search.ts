/** Searching for many substrings at once. */
import { fail } from '../../runtime/errors.ts';
import { arrayType, type DataType, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Routine, RoutineUse } from '../routine.ts';
import { BYTES } from '../strings/characters.ts';
import { LENGTH_RANGE } from '../strings/length.ts';
import { NeedleSet } from '../strings/needle-set.ts';
import { isFindable, POSITION, SEARCH_MODES, type SearchMode, spellingsOf } from '../strings/search.ts';
import { PositionSearch } from '../strings/search-routine.ts';
import { TRUTH_RANGE } from '../strings/unary.ts';
import { expectStrings, preparingEach } from './arguments.ts';

class AnySearch implements Routine {
  protected readonly needles: NeedleSet;

  constructor(needles: NeedleSet) {
    this.needles = needles;
  }

  run(text: Uint8Array, start: number, end: number): number {
    return +(this.needles.find(text, start, end) >= 0);
  }
}

class IndexSearch extends AnySearch {
  override run(text: Uint8Array, start: number, end: number): number {
    return this.needles.leastIndex(text, start, end) + 1;
  }
}

interface Question {
  readonly name: string;
  readonly type: DataType;
  describe(mode: SearchMode): string;
  /** The example's result, given where its second needle lies. */
  sample(position: number): string;
  /** The text and the needles are folded. */
  plain(text: string, needles: readonly string[], mode: SearchMode): Value;
  onBytes?(needles: NeedleSet, mode: SearchMode): Routine;
}

const positionsOf = (text: string, needles: readonly string[], { unit }: SearchMode): number[] =>
  needles.map((needle) => POSITION.plain(text, needle, 0, unit));

const QUESTIONS: readonly Question[] = [
  {
    name: 'Any',
    type: UINT8,
    describe: () => 'Whether any of an array of needles occurs',
    sample: () => '1',
    plain: (text, needles) => Number(needles.some((needle) => text.includes(needle))),
    onBytes: (needles) => new AnySearch(needles),
  },
  {
    name: 'FirstIndex',
    type: UINT64,
    describe: () => 'The number of the first needle in an array that occurs anywhere, or 0',
    sample: () => '2',
    plain: (text, needles) => BigInt(needles.findIndex((needle) => text.includes(needle)) + 1),
    onBytes: (needles) => new IndexSearch(needles),
  },
  {
    name: 'FirstPosition',
    type: UINT64,
    describe: ({ unit }) => `Where any of an array of needles first occurs, in ${unit.plural} from 1, or 0`,
    sample: String,
    plain: (...given) => BigInt(positionsOf(...given).reduce((a, b) => (a && b ? Math.min(a, b) : a || b), 0)),
    onBytes: (needles, { unit }) => new PositionSearch(needles, 0, unit !== BYTES),
  },
  {
    name: 'AllPositions',
    type: arrayType(UINT64),
    describe: ({ unit }) => `Where each of an array of needles first occurs, in ${unit.plural} from 1, or 0`,
    sample: (position) => `[0,${position}]`,
    plain: (...given) => positionsOf(...given).map(BigInt),
  },
];

function routineOf({ type, onBytes }: Question, mode: SearchMode, needles: readonly string[]): RoutineUse | undefined {
  if (!onBytes || !needles.every((needle) => needle !== '' && isFindable(mode, needle))) return undefined;
  const create = () => onBytes(new NeedleSet(needles.map((needle) => spellingsOf(mode, needle))), mode);
  return { create, takes: [0], range: type === UINT8 ? TRUTH_RANGE : LENGTH_RANGE };
}

const MOST_NEEDLES = 255;

function multiSearch(question: Question, mode: SearchMode): ScalarFunction {
  const name = `multiSearch${question.name}${mode.suffix}`;
  return {
    name,
    description: `${question.describe(mode)}${mode.remark}.`,
    example: [`SELECT ${name}('café noir', ['lait', 'noir'])`, question.sample(mode.unit === BYTES ? 7 : 6)],
    arity: [2, 2],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      expectStrings(context, args, 1);
      const foldNeedles = preparingEach(args[1], mode.fold);
      const constant = args[1].constant as string[] | undefined;
      if (constant && constant.length > MOST_NEEDLES && args[0].constant === undefined)
        fail('TOO_MANY_ARGUMENTS_FOR_FUNCTION', `${name} takes at most ${MOST_NEEDLES} needles`);
      return {
        type: question.type,
        routine: constant && routineOf(question, mode, constant),
        run(text: string, needles: readonly string[]) {
          // In an empty text ClickHouse finds no needle, not even an empty one.
          const wanted = text === '' ? needles.map(() => ' ') : foldNeedles(needles);
          return question.plain(mode.fold(text), wanted, mode);
        },
      };
    },
  };
}

export const MULTI_SEARCH_FUNCTIONS = QUESTIONS.flatMap((question) =>
  SEARCH_MODES.map((mode) => multiSearch(question, mode)),
);
