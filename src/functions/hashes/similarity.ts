/** SimHash and MinHash: hashes that are close, or equal, for texts that share most of their shingles. */
import { fail } from '../../runtime/errors.ts';
import { unsignedFromWords } from '../../runtime/kernels/words.ts';
import { type DataType, STRING, tupleType, UINT64 } from '../../runtime/types/data-type.ts';
import { type Recipe, threadMachine } from '../../runtime/wasm/word-machine.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { hashPair } from './algorithms/city.ts';
import { EMPTY_HASH, forEachShingle, type Shingling } from './shingles.ts';

const MOST = 25;

function countArgument(context: BindContext, args: readonly Argument[], index: number, otherwise: number): number {
  if (index >= args.length) return otherwise;
  const { type, constant } = args[index];
  if (type.kind !== 'Int' || type.signed || constant === undefined) {
    illegalArgument(context, args, index, 'a constant unsigned integer');
  }
  const count = Number(constant);
  if (count >= 1 && count <= MOST) return count;
  return fail('ARGUMENT_OUT_OF_BOUND', `Argument ${index + 1} of ${context.name} must be 1 to ${MOST}, not ${count}`);
}

/** Each bit is the majority of that bit among the shingles' hashes. */
function simHash(text: string, shingling: Shingling): bigint {
  const votes = new Int32Array(32);
  let high = 0;
  forEachShingle(text, shingling, (hash) => {
    if (hash === EMPTY_HASH) high = -1;
    for (let bit = 0; bit < 32; bit++) votes[bit] += ((hash >>> bit) & 1) * 2 - 1;
  });
  const low = votes.reduce((word, vote, bit) => (vote > 0 ? word | (1 << bit) : word), 0);
  return unsignedFromWords(low, high);
}

interface Shingle {
  readonly hash: number;
  readonly text: string;
}

/** The shingles of the least and of the greatest distinct hashes. In each list the most extreme comes last. */
function extremeShingles(text: string, shingling: Shingling, count: number): Shingle[][] {
  const lists = [-1, 1].map((sign) => ({ sign, kept: [] as Shingle[] }));
  forEachShingle(text, shingling, (hash, start, end) => {
    for (const { sign, kept } of lists) {
      let at = 0;
      while (at < kept.length && sign * (hash - kept[at].hash) > 0) at++;
      if (kept[at]?.hash === hash || (at === 0 && kept.length === count)) continue;
      kept.splice(at, 0, { hash, text: text.slice(start, end) });
      if (kept.length > count) kept.shift();
    }
  });
  return lists.map(({ kept }) => kept);
}

const joinPair: Recipe = (p) => [hashPair(p.parameter(64), p.parameter(64))];

function joinHashes(shingles: readonly Shingle[]): bigint {
  const machine = threadMachine();
  const [join, { result }] = [machine.kernel(joinPair), machine];
  result.fill(0, 0, 2);
  for (const { hash } of shingles) join(result[0], result[1], hash | 0, hash === EMPTY_HASH ? -1 : 0);
  return unsignedFromWords(result[0], result[1]);
}

const pairOf = (type: DataType) => tupleType([type, type]);

interface Method {
  readonly name: string;
  readonly gives: string;
  /** Whether a third argument says how many of the extreme hashes count. */
  readonly counted: boolean;
  bind(shingling: Shingling, count: number): StrictBinding;
}

const METHODS: readonly Method[] = [
  {
    name: 'SimHash',
    gives: 'A hash in which similar texts differ by few bits',
    counted: false,
    bind: (shingling) => ({ type: UINT64, run: (text: string) => simHash(text, shingling) }),
  },
  {
    name: 'MinHash',
    gives: 'Two hashes, of which similar texts tend to share one',
    counted: true,
    bind: (shingling, count) => ({
      type: pairOf(UINT64),
      run: (text: string) => extremeShingles(text, shingling, count).map(joinHashes),
    }),
  },
  {
    name: 'MinHashArg',
    gives: 'The pieces with the least and the greatest hashes',
    counted: true,
    bind: (shingling, count) => ({
      type: pairOf(tupleType(Array(count).fill(STRING))),
      run: (text: string) =>
        extremeShingles(text, shingling, count).map((kept) =>
          Array.from({ length: count }, (_, i) => kept[i]?.text ?? ''),
        ),
    }),
  },
];

/** Words are the same with and without UTF8. */
const SHINGLES = [
  ['ngram', '', 'byte'],
  ['ngram', 'UTF8', 'character'],
  ['wordShingle', '', 'word'],
  ['wordShingle', 'UTF8', 'word'],
] as const;

function similarityHash(
  method: Method,
  [prefix, suffix, unit]: (typeof SHINGLES)[number],
  anyCase: boolean,
): ScalarFunction {
  const name = `${prefix}${method.name}${anyCase ? 'CaseInsensitive' : ''}${suffix}`;
  const counts = method.counted ? ' A third argument says how many pieces count at each end, by default 6.' : '';
  return {
    name,
    description: `${method.gives}, from a text's runs of ${unit}s (by default 3)${anyCase ? ', in any case' : ''}.${counts}`,
    example: [
      `SELECT ${name}('Water Turns Wheels', 2) = ${name}('water turns wheels', 2)`,
      anyCase && method.name !== 'MinHashArg' ? '1' : '0',
    ],
    arity: [1, method.counted ? 3 : 2],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      return method.bind(
        { unit, anyCase, size: countArgument(context, args, 1, 3) },
        countArgument(context, args, 2, 6),
      );
    },
  };
}

export const SIMILARITY_HASHES = METHODS.flatMap((method) =>
  SHINGLES.flatMap((shingles) => [false, true].map((anyCase) => similarityHash(method, shingles, anyCase))),
);
