/** Aggregates that build and combine bitmaps. */
import { intType } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { type AggregateBinding, type AggregateFunction, aggregate } from '../aggregate-definition.ts';
import { illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import { Bitmaps, expectBitmap, isElement } from './bitmap-type.ts';
import {
  intersection,
  isWide,
  type Keys,
  type Members,
  membersOf,
  newKeys,
  type SetOperation,
  symmetricDifference,
} from './members.ts';

/** Keys that may repeat, with room for more. */
type Gathering = [keys: Keys, length: number];
type State = Members | Gathering | null;

const LEAST_ROOM = 8;

function settled(state: State): Members | null {
  return Array.isArray(state) ? membersOf(state[0].slice(0, state[1])) : state;
}

/** Repeats are dropped only when room runs out, and then as much room again is made, so a key costs little on average. */
function gather(state: State, added: ArrayLike<Numeric>, empty: Members): Gathering {
  if (Array.isArray(state) && state[1] + added.length <= state[0].length) {
    for (let i = 0; i < added.length; i++) state[0][state[1]++] = added[i];
    return state;
  }
  const members = settled(state) ?? empty;
  const keys = newKeys(isWide(empty), Math.max(LEAST_ROOM, 2 * members.length + added.length));
  keys.set(members);
  return gather([keys, members.length], added, empty);
}

/** ClickHouse gives the count in the type of the elements. */
function counting(
  { element }: Bitmaps,
  add: (state: State, value: Numeric | string) => State,
  merge: (state: State, other: Members) => State,
): AggregateBinding {
  const type = intType(element.bits, element.signed);
  const wrap = integerWrapper(type);
  return aggregate<State>({
    type,
    create: () => null,
    add: (state, [value]) => add(state, value as Numeric | string),
    merge: (state, other) => (other === null ? state : merge(state, settled(other) as Members)),
    compacted: settled,
    result: (state) => wrap(settled(state)?.length ?? 0),
  });
}

/** Without an operation, it is the union. */
function combining(word: string, description: string, answer: string, operation?: SetOperation): AggregateFunction {
  const name = `groupBitmap${word}`;
  return {
    name,
    description: `${description} With -State, their bitmap.`,
    example: [`SELECT ${name}(bitmapBuild([number, number + 1, 9])) FROM numbers(3)`, answer],
    arity: [1, 1],
    stateType: ([type]) => expectBitmap({ name }, [{ type }], 0).type,
    bind(args, context) {
      const bitmaps = expectBitmap(context, args, 0);
      const read = bitmaps.reader();
      function merge(state: State, other: Members): State {
        if (!operation) return gather(state, other, bitmaps.empty);
        return state === null ? other : operation(settled(state) as Members, other);
      }
      return counting(bitmaps, (state, value) => merge(state, read(value as string)), merge);
    },
  };
}

export const BITMAP_AGGREGATES: readonly AggregateFunction[] = [
  {
    name: 'groupBitmap',
    description: 'How many different integers there are, in their own type. With -State, their bitmap.',
    example: ['SELECT groupBitmap(number % 6) FROM numbers(20)', '6'],
    arity: [1, 1],
    bind(args, context) {
      const [{ type }] = args;
      if (!isElement(type)) return illegalArgument(context, args, 0, 'an integer of up to 64 bits');
      const bitmaps = new Bitmaps(type);
      const { empty, keyOf } = bitmaps;
      return counting(
        bitmaps,
        (state, value) => gather(state, [keyOf(value as Numeric)], empty),
        (state, other) => gather(state, other, empty),
      );
    },
  },
  combining('And', 'How many integers all the bitmaps have.', '1', intersection),
  combining('Or', 'How many integers some bitmap has.', '5'),
  combining('Xor', 'How many integers an odd count of the bitmaps have.', '3', symmetricDifference),
];
