/** Functions of bitmaps: sets of integers. A negative member is compared and ordered as the unsigned number with its bits. */
import { fail } from '../../runtime/errors.ts';
import { arrayType, type DataType, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, Documented, ScalarFunction } from '../definition.ts';
import type { Family } from '../family.ts';
import { Bitmaps, expectBitmap, isElement } from './bitmap-type.ts';
import { ascending, has, type Members } from './members.ts';
import { BITMAP_PAIRS } from './pairs.ts';

type Outcome = readonly [type: DataType, run: (members: Members, ...others: never[]) => Value];

const SAMPLE = 'bitmapBuild([3, 5, 8, 13])';

function ofBitmap(
  about: Documented,
  outcome: (bitmaps: Bitmaps, args: readonly Argument[], context: BindContext) => Outcome,
): ScalarFunction {
  return {
    ...about,
    bind(args, context) {
      const bitmaps = expectBitmap(context, args, 0);
      const [type, run] = outcome(bitmaps, args, context);
      const read = bitmaps.reader();
      return { type, canThrow: true, run: (bitmap: string, ...others: never[]) => run(read(bitmap), ...others) };
    },
  };
}

function measure(
  name: string,
  description: string,
  answer: string,
  of: (members: Members, bitmaps: Bitmaps) => Numeric,
): ScalarFunction {
  const about: Documented = { name, description, example: [`SELECT ${name}(${SAMPLE})`, answer], arity: [1, 1] };
  return ofBitmap(about, (bitmaps) => [UINT64, (members) => BigInt(of(members, bitmaps))]);
}

function subset(
  name: string,
  description: string,
  answer: string,
  choose: (members: Members, first: Numeric, second: Numeric) => Members,
): ScalarFunction {
  const example = [`SELECT bitmapToArray(${name}(${SAMPLE}, 1, 6))`, answer] as const;
  return ofBitmap({ name, description, example, arity: [3, 3] }, (bitmaps, args, context) => {
    for (const index of [1, 2]) {
      if (expectKind(context, args, index, 'Int').signed) illegalArgument(context, args, index, 'unsigned');
    }
    return [bitmaps.type, (members, first: Numeric, second: Numeric) => bitmaps.encode(choose(members, first, second))];
  });
}

function leastFrom(members: Members, start: Numeric, limit: Numeric): Members {
  const kept = ascending(members).filter((key) => key >= start);
  const bound = kept[Number(limit)] ?? Infinity;
  return members.filter((key) => key >= start && key < bound);
}

function bindTransform(bitmaps: Bitmaps, args: readonly Argument[], context: BindContext): Outcome {
  for (const index of [1, 2]) {
    const { kind } = expectKind(context, args, index, 'Array').element;
    if (kind !== 'Int' && kind !== 'Nothing') illegalArgument(context, args, index, 'an array of integers');
  }
  function run(members: Members, from: readonly Numeric[], to: readonly Numeric[]): string {
    if (from.length !== to.length) fail('BAD_ARGUMENTS', `The two arrays of ${context.name} must have one length`);
    if (from.length === 0) return bitmaps.encode(members);
    const keys = new Set(members);
    // Each replacement sees those before it.
    for (const [i, old] of from.entries()) if (keys.delete(bitmaps.keyOf(old))) keys.add(bitmaps.keyOf(to[i]));
    return bitmaps.encode(ascending(bitmaps.from([...keys])));
  }
  return [bitmaps.type, run];
}

export const BITMAPS_LIBRARY: Family = [
  {
    name: 'bitmapBuild',
    description: 'The bitmap of the integers in an array.',
    differs: "The bytes of a bitmap are Millrace's own, as are those of any state.",
    example: ['SELECT bitmapCardinality(bitmapBuild([6, 1, 6]))', '2'],
    arity: [1, 1],
    bind(args, context) {
      const { element } = expectKind(context, args, 0, 'Array');
      if (!isElement(element)) return illegalArgument(context, args, 0, 'an array of integers of up to 64 bits');
      const bitmaps = new Bitmaps(element);
      return { type: bitmaps.type, run: (values: readonly Numeric[]) => bitmaps.encode(bitmaps.from(values)) };
    },
  },
  ofBitmap(
    {
      name: 'bitmapToArray',
      description: 'The members of a bitmap: up to 32 as they came, and more in ascending order.',
      example: [`SELECT bitmapToArray(${SAMPLE})`, '[3,5,8,13]'],
      arity: [1, 1],
    },
    ({ element, elementOf }) => [arrayType(element), (members) => Array.from(members, (key) => elementOf(key))],
  ),
  ofBitmap(
    {
      name: 'bitmapContains',
      description: 'Whether a bitmap has an integer.',
      differs: 'A negative member is found by its own value too.',
      example: [`SELECT bitmapContains(${SAMPLE}, 8)`, '1'],
      arity: [2, 2],
    },
    ({ keyOf, elementOf }, args, context) => {
      expectKind(context, args, 1, 'Int');
      function contains(members: Members, value: Numeric): number {
        const key = keyOf(value);
        const meant = value < 0 ? elementOf(key) : key;
        // One may be a number and the other a bigint.
        return Number(meant <= value && meant >= value && has(members, key));
      }
      return [UINT8, contains];
    },
  ),
  measure('bitmapCardinality', 'How many members a bitmap has.', '4', (members) => members.length),
  measure(
    'bitmapMin',
    'The least member as an unsigned number; if there is none, the greatest UInt32, or UInt64 for a bitmap of that width.',
    '3',
    (members, { element }) => ascending(members)[0] ?? (element.bits === 64 ? 2n ** 64n - 1n : 2 ** 32 - 1),
  ),
  measure(
    'bitmapMax',
    'The greatest member as an unsigned number, or 0 if there is none.',
    '13',
    (members) => ascending(members)[members.length - 1] ?? 0,
  ),
  subset(
    'bitmapSubsetInRange',
    'The members from a start up to, but without, an end.',
    '[3,5]',
    (members, start, end) => members.filter((key) => key >= start && key < end),
  ),
  subset('bitmapSubsetLimit', 'The least members from a start on, at most so many.', '[3,5,8,13]', leastFrom),
  subset(
    'subBitmap',
    'The members from a position, counted from 0, at most so many.',
    '[5,8,13]',
    (members, offset, limit) => members.slice(Number(offset), Number(offset) + Number(limit)),
  ),
  ofBitmap(
    {
      name: 'bitmapTransform',
      description: 'The bitmap with each member that is in one array replaced by the integer at that place in another.',
      example: [`SELECT bitmapToArray(bitmapTransform(${SAMPLE}, [5, 6], [50, 60]))`, '[3,8,13,50]'],
      arity: [3, 3],
    },
    bindTransform,
  ),
  ...BITMAP_PAIRS,
];
