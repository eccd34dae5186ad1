/** Space-filling curves, which number the points of a grid so that neighbours tend to get close numbers. */
import { fail } from '../../runtime/errors.ts';
import { highWordOf, lowWordOf, unsignedFromWords } from '../../runtime/kernels/words.ts';
import { tupleType, UINT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectConstant, illegalArgument } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import type { Integer } from '../strings/arguments.ts';
import { expectUnsigned, isNativeUnsigned } from './unsigned.ts';

interface Curve {
  readonly name: string;
  readonly title: string;
  readonly mostDimensions: number;
  /** A coordinate may first be stretched by a ratio in this range, to weigh as much as a wider one. */
  readonly ratios: readonly [least: number, most: number];
  /** The place of the point (5, 9). */
  readonly exampleCode: string;
  stretch(value: bigint, ratio: number): bigint;
  shrink(value: bigint, ratio: number): bigint;
  encode(point: readonly bigint[]): bigint;
  decode(code: bigint, dimensions: number): bigint[];
}

/** Moves as many low bits as fit to every `stride`-th place from `first` on, or back if `gather` is set. */
function weave(value: bigint, stride: number, first: number, gather = false): bigint {
  const [low, high] = [lowWordOf(value), highWordOf(value)];
  let [newLow, newHigh] = [0, 0];
  for (let dense = 0; (dense + 1) * stride <= 64; dense++) {
    const sparse = first + dense * stride;
    const [from, to] = gather ? [sparse, dense] : [dense, sparse];
    const bit = (((from < 32 ? low : high) >>> from) & 1) << to;
    if (to < 32) newLow |= bit;
    else newHigh |= bit;
  }
  return unsignedFromWords(newLow, newHigh);
}

const MORTON: Curve = {
  name: 'morton',
  title: 'Z-order',
  mostDimensions: 8,
  ratios: [1, 8],
  exampleCode: '147',
  stretch: (value, ratio) => weave(value, ratio, ratio - 1),
  shrink: (value, ratio) => weave(value, ratio, ratio - 1, true),
  encode: (point) => point.reduce((code, value, axis) => code | weave(value, point.length, axis), 0n),
  decode: (code, dimensions) => Array.from({ length: dimensions }, (_, axis) => weave(code, dimensions, axis, true)),
};

/**
 * Rewrites the Z-order code of a point as its Hilbert code, or back, a quadrant at a time from the largest. The curve
 * visits the quadrants in the order of a Gray code, and the first and last of them lie mirrored in a diagonal.
 */
function requadrant(code: bigint, toHilbert: boolean): bigint {
  const words = [highWordOf(code), lowWordOf(code)];
  let [swapped, flipped] = [false, 0];
  const orient = (pair: number) => (swapped ? ((pair & 1) << 1) | (pair >> 1) : pair) ^ flipped;
  const [high, low] = words.map((word) => {
    let rewritten = 0;
    for (let shift = 30; shift >= 0; shift -= 2) {
      const pair = (word >>> shift) & 3;
      const step = toHilbert ? orient(pair) ^ (orient(pair) >> 1) : pair;
      rewritten |= (toHilbert ? step : orient(step ^ (step >> 1))) << shift;
      if (step === 3) flipped ^= 3;
      if (step === 0 || step === 3) swapped = !swapped;
    }
    return rewritten;
  });
  return unsignedFromWords(low, high);
}

const HILBERT: Curve = {
  name: 'hilbert',
  title: 'Hilbert',
  mostDimensions: 2,
  ratios: [0, 32],
  exampleCode: '216',
  stretch: (value, ratio) => BigInt.asUintN(64, value << BigInt(ratio)),
  shrink: (value, ratio) => value >> BigInt(ratio),
  encode(point) {
    if (point.length === 1) return point[0];
    // ClickHouse gives 0 for a point that is off the grid.
    return (point[0] | point[1]) >> 32n === 0n ? requadrant(MORTON.encode(point), true) : 0n;
  },
  decode: (code, dimensions) => (dimensions === 1 ? [code] : MORTON.decode(requadrant(code, false), 2)),
};

function checkedRatio({ ratios: [least, most] }: Curve, given: Value): number {
  const ratio = Number(given);
  return ratio >= least && ratio <= most
    ? ratio
    : fail('ARGUMENT_OUT_OF_BOUND', `A ratio must be ${least} to ${most}, not ${ratio}`);
}

/** How many ratios the first argument holds, if it is a tuple. */
function ratioCount(context: BindContext, args: readonly Argument[]): number | undefined {
  const [{ type }] = args;
  expectUnsigned(context, args, type.kind === 'Tuple' ? 1 : 0);
  if (type.kind !== 'Tuple') return undefined;
  if (!type.elements.every(isNativeUnsigned)) illegalArgument(context, args, 0, 'a tuple of unsigned integers');
  return type.elements.length;
}

function encoder(curve: Curve): ScalarFunction {
  const name = `${curve.name}Encode`;
  return {
    name,
    description: `A point's place on the ${curve.title} curve, in up to ${curve.mostDimensions} dimensions. A tuple before the coordinates stretches them.`,
    example: [`SELECT ${name}(5, 9)`, curve.exampleCode],
    arity: [1, Infinity],
    bind(args, context) {
      const count = ratioCount(context, args);
      if (count !== undefined && (count === 0 || count !== args.length - 1)) {
        fail('ARGUMENT_OUT_OF_BOUND', `Function ${name} has ${count} ratios for ${args.length - 1} coordinates`);
      }
      if ((count ?? args.length) > curve.mostDimensions) {
        fail('TOO_MANY_ARGUMENTS_FOR_FUNCTION', `Function ${name} takes up to ${curve.mostDimensions} coordinates`);
      }
      if (count === undefined) return { type: UINT64, run: (...point: Integer[]) => curve.encode(point.map(BigInt)) };
      return {
        type: UINT64,
        canThrow: true,
        run: (ratios: Value[], ...point: Integer[]) =>
          curve.encode(point.map((value, axis) => curve.stretch(BigInt(value), checkedRatio(curve, ratios[axis])))),
      };
    },
  };
}

function decoder(curve: Curve): ScalarFunction {
  const name = `${curve.name}Decode`;
  return {
    name,
    description: `The point at a place on the ${curve.title} curve, given the number of dimensions or the tuple that stretched them.`,
    example: [`SELECT ${name}(2, ${curve.exampleCode})`, '(5,9)'],
    arity: [2, 2],
    bind(args, context) {
      const shape = expectConstant(context, args, 0);
      const dimensions = ratioCount(context, args) ?? Number(shape);
      if (dimensions < 1 || dimensions > curve.mostDimensions) {
        fail(
          'ARGUMENT_OUT_OF_BOUND',
          `Function ${name} takes 1 to ${curve.mostDimensions} dimensions, not ${dimensions}`,
        );
      }
      const ratios = Array.isArray(shape) ? shape.map((ratio) => checkedRatio(curve, ratio)) : undefined;
      return {
        type: tupleType(Array(dimensions).fill(UINT64)),
        run(_: Value, code: Integer) {
          const point = curve.decode(BigInt(code), dimensions);
          return ratios ? point.map((value, axis) => curve.shrink(value, ratios[axis])) : point;
        },
      };
    },
  };
}

export const CURVE_FUNCTIONS = [MORTON, HILBERT].flatMap((curve) => [encoder(curve), decoder(curve)]);
