/** Functions of two bitmaps. */
import { fail } from '../../runtime/errors.ts';
import { type DataType, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { ScalarFunction } from '../definition.ts';
import { type Bitmaps, expectBitmap } from './bitmap-type.ts';
import { difference, intersection, type Members, type SetOperation, symmetricDifference, union } from './members.ts';

type Outcome = (bitmaps: Bitmaps) => readonly [type: DataType, run: (a: Members, b: Members) => Value];

const callOf = (name: string): string => `${name}(bitmapBuild([2, 4, 6]), bitmapBuild([4, 6, 7, 8]))`;

function ofPair(
  name: string,
  description: string,
  example: ScalarFunction['example'],
  outcome: Outcome,
): ScalarFunction {
  return {
    name,
    description,
    example,
    arity: [2, 2],
    bind(args, context) {
      const [first, second] = [0, 1].map((index) => expectBitmap(context, args, index));
      if (first.element.name !== second.element.name)
        fail(
          'ILLEGAL_TYPE_OF_ARGUMENT',
          `${name} cannot take bitmaps of ${first.element.name} and of ${second.element.name}`,
        );
      const [type, run] = outcome(first);
      const [readFirst, readSecond] = [first.reader(), second.reader()];
      return { type, canThrow: true, run: (a: string, b: string) => run(readFirst(a), readSecond(b)) };
    },
  };
}

/** `size` gives the size of the result from those of the two bitmaps and of their intersection. */
function setFunctions(
  word: string,
  which: string,
  answer: readonly number[],
  operation: SetOperation,
  size: (a: number, b: number, both: number) => number,
): ScalarFunction[] {
  const [name, counter] = [`bitmap${word}`, `bitmap${word}Cardinality`];
  return [
    ofPair(
      name,
      `The bitmap of the integers ${which}.`,
      [`SELECT bitmapToArray(${callOf(name)})`, `[${answer}]`],
      (bitmaps) => [bitmaps.type, (a, b) => bitmaps.encode(operation(a, b))],
    ),
    ofPair(counter, `How many integers are ${which}.`, [`SELECT ${callOf(counter)}`, `${answer.length}`], () => [
      UINT64,
      (a, b) => BigInt(size(a.length, b.length, intersection(a, b).length)),
    ]),
  ];
}

export const BITMAP_PAIRS: readonly ScalarFunction[] = [
  ...setFunctions('And', 'in both bitmaps', [4, 6], intersection, (_a, _b, both) => both),
  ...setFunctions('Or', 'in either bitmap', [2, 4, 6, 7, 8], union, (a, b, both) => a + b - both),
  ...setFunctions(
    'Xor',
    'in just one of two bitmaps',
    [2, 7, 8],
    symmetricDifference,
    (a, b, both) => a + b - 2 * both,
  ),
  ...setFunctions('Andnot', 'in the first bitmap and not the second', [2], difference, (a, _b, both) => a - both),
  ofPair(
    'bitmapHasAny',
    'Whether two bitmaps have an integer in common.',
    [`SELECT ${callOf('bitmapHasAny')}`, '1'],
    () => [UINT8, (a, b) => Number(intersection(a, b).length > 0)],
  ),
  ofPair(
    'bitmapHasAll',
    'Whether the first bitmap has all that the second has.',
    [`SELECT ${callOf('bitmapHasAll')}`, '0'],
    () => [UINT8, (a, b) => Number(intersection(a, b).length === b.length)],
  ),
];
