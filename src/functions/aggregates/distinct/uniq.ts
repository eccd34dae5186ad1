/** Counts of different values in bounded memory. */
import { isText, UINT64 } from '../../../runtime/types/data-type.ts';
import { integerShape } from '../../../runtime/types/integers.ts';
import { identityKey, type Value } from '../../../runtime/types/value.ts';
import { type AggregateBinding, type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import type { Argument } from '../../definition.ts';
import { hashPair } from '../../hashes/algorithms/city.ts';
import { CITY_64 } from '../../hashes/general.ts';
import { rowHasher } from '../../hashes/hash-values.ts';
import type { HashAlgorithm } from '../../hashes/steps.ts';
import { floatWord } from '../../hashes/value-bytes.ts';
import { withoutNulls } from '../../resolve.ts';
import { fed, fedText, stored, words } from '../feeding.ts';
import { type Mixer, MURMUR_MIXER, textHasher, WANG_MIXER } from '../mixers.ts';
import { integerParameter } from '../parameter-values.ts';
import { skippingNulls } from '../wrappers.ts';
import { addHash, emptySketch, estimate, mergeSketches, type Sketch, type SketchShape } from './hyperloglog.ts';

/** How ClickHouse hashes several values for a sketch. Stored states hold these hashes, so they must not change. */
const ROW_HASH: HashAlgorithm = { bits: 64, hash: CITY_64.hash, combine: (before, next) => hashPair(next, before) };

/**
 * A number is hashed by the mixer, and a string by CityHash. With `remixes`, as in uniqHLL12, a string's hash is mixed
 * too, and a narrow integer does not extend its sign.
 */
function stepOf(args: readonly Argument[], shape: SketchShape, mixer: Mixer, remixes: boolean) {
  const [{ type }] = args;
  const hashText = textHasher();
  function takeWords(sketch: Sketch, low: number, high: number): Sketch {
    const hash = mixer.mix(low, high);
    return addHash(sketch, shape, hash[0], hash[1]);
  }
  function takeText(sketch: Sketch, row: Float64Array, bytes: Uint8Array): Sketch {
    const hash = hashText(bytes, row[0] | 0, row[1] | 0);
    return remixes ? takeWords(sketch, hash[0], hash[1]) : addHash(sketch, shape, hash[0], hash[1]);
  }
  if (args.length === 1 && isText(type)) return fedText(takeText);
  const width = args.length === 1 ? (integerShape(type)?.bits ?? Infinity) : Infinity;
  if (remixes && width < 64) {
    const mask = -1 >>> (32 - width);
    return fed([words(0)], (sketch: Sketch, row) => takeWords(sketch, row[0] & mask, 0));
  }
  if (width <= 64) return fed([words(0)], (sketch: Sketch, row) => takeWords(sketch, row[0] | 0, row[1] | 0));
  if (args.length === 1 && type.kind === 'Float') {
    const { bits } = type;
    return fed([stored(0)], (sketch: Sketch, row) =>
      takeWords(sketch, floatWord(row[0], bits, 0), bits === 32 ? 0 : floatWord(row[0], bits, 1)),
    );
  }
  const hashRow = rowHasher(
    ROW_HASH,
    args.map((arg) => arg.type),
  );
  return {
    add(sketch: Sketch, values: readonly Value[]): Sketch {
      const [low, high] = hashRow(values, [], []);
      return addHash(sketch, shape, low, high);
    },
  };
}

function bindSketch(args: readonly Argument[], shape: SketchShape, mixer: Mixer, remixes: boolean): AggregateBinding {
  return aggregate<Sketch>({
    type: UINT64,
    create: emptySketch,
    ...stepOf(args, shape, mixer, remixes),
    merge: (sketch, other) => mergeSketches(sketch, other, shape),
    result: (sketch) => BigInt(estimate(sketch, shape)),
  });
}

const USUAL_PRECISION = 17;
/** ClickHouse corrects the bias at the usual precision only, and counts linearly up to here. */
const LINEAR_UP_TO = 177_700;

function combined(name: string, numberBits: 32 | 64, description: string): AggregateFunction {
  return {
    name,
    description,
    differs:
      'At the default precision, from 177,700 to 655,360 values, a formula corrects the bias and not a table, so the estimate differs a little. So does that of Decimals, times with fractions and containers.',
    example: [`SELECT ${name}(number % 700) FROM numbers(2000)`, '700'],
    arity: [1, Infinity],
    parameters: 1,
    bind(args, context, parameters) {
      const bounds = { least: 12, most: 20, error: 'ARGUMENT_OUT_OF_BOUND' } as const;
      const precision = parameters.length > 0 ? integerParameter(context, parameters, 0, bounds) : USUAL_PRECISION;
      const bits = args.length === 1 && isText(args[0].type) ? 64 : numberBits;
      const mostExact = 2 ** (precision - (bits === 32 ? 4 : 5));
      const linearUpTo = precision === USUAL_PRECISION ? LINEAR_UP_TO : undefined;
      return bindSketch(args, { precision, bits, mostExact, linearUpTo }, MURMUR_MIXER, false);
    },
  };
}

function bindUpTo(limit: number): AggregateBinding {
  const note = (seen: Set<Value>, key: Value) => (seen.size <= limit ? seen.add(key) : seen);
  return aggregate<Set<Value>>({
    type: UINT64,
    create: () => new Set(),
    add: (seen, values) => note(seen, identityKey(values.length === 1 ? values[0] : values)),
    merge: (seen, other) => [...other].reduce(note, seen),
    result: (seen) => BigInt(seen.size),
  });
}

export const UNIQ_SKETCHES: readonly AggregateFunction[] = [
  combined(
    'uniqCombined',
    32,
    'About how many different values there are, by HyperLogLog past a few thousand. The parameter is its precision, from 12 to 20.',
  ),
  combined(
    'uniqCombined64',
    64,
    'Like uniqCombined, with 64-bit hashes for every type, so that it can count billions.',
  ),
  {
    name: 'uniqHLL12',
    description:
      'About how many different values there are: exactly up to 16, and then by HyperLogLog with 4,096 registers.',
    differs: 'The estimate for floats is another one, since all their bits are hashed.',
    example: ['SELECT uniqHLL12(number % 9) FROM numbers(50)', '9'],
    arity: [1, Infinity],
    nulls: 'own',
    bind: (args) =>
      skippingNulls(
        bindSketch(args.map(withoutNulls), { precision: 12, bits: 32, mostExact: 16 }, WANG_MIXER, true),
        args,
      ),
  },
  {
    name: 'uniqUpTo',
    description:
      'How many different values there are, or one more than the parameter, by default 5, if there are more.',
    example: ['SELECT uniqUpTo(3)(number) FROM numbers(50)', '4'],
    arity: [1, Infinity],
    parameters: 1,
    nulls: 'own',
    bind(args, context, parameters) {
      const bounds = { least: 0, most: 100, error: 'ARGUMENT_OUT_OF_BOUND' } as const;
      return skippingNulls(
        bindUpTo(parameters.length > 0 ? integerParameter(context, parameters, 0, bounds) : 5),
        args,
      );
    },
  },
];
