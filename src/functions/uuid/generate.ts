/** New UUIDs, in the layouts of RFC 9562. */
import { parseUuid } from '../../runtime/text/addresses.ts';
import { UUID } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { clockSequence, sequence, UUIDS_OF_GIVEN_TIMES, UUIDS_OF_NOW } from './sequences.ts';

/** A call into the system's generator costs as much as thousands of its bytes. */
const BATCH_WORDS = 1024;
let batch = new BigUint64Array(0);
let used = 0;

function randomWord(): bigint {
  if (used === batch.length) {
    batch = crypto.getRandomValues(new BigUint64Array(BATCH_WORDS));
    used = 0;
  }
  return batch[used++];
}

const randomBits = (count: number): bigint => BigInt.asUintN(count, randomWord());

/** From the two halves as they are written, whose bits for the version and the variant must be zero. */
function uuidOf(version: bigint, first: bigint, second: bigint): bigint {
  return ((second | (1n << 63n)) << 64n) | first | (version << 12n);
}

/** 48 bits of time, 42 of a counter and 32 at random. */
function version7(milliseconds: bigint, counter: bigint): bigint {
  const first = (milliseconds << 16n) | (counter >> 30n);
  return uuidOf(7n, first, (BigInt.asUintN(30, counter) << 32n) | randomBits(32));
}

/** Equal calls in a query share one value, so a generator takes an ignored argument that tells two apart. */
export const GENERATOR = { arity: [0, 1], nulls: 'own', nondeterministic: true, exactType: true } as const;

const generateUUIDv4: ScalarFunction = {
  ...GENERATOR,
  name: 'generateUUIDv4',
  description: 'A random UUID. An argument is ignored, but tells two calls apart.',
  example: ['SELECT substring(toString(generateUUIDv4()), 15, 1)', '4'],
  bind: () => ({ type: UUID, run: () => uuidOf(4n, randomWord() & ~0xf000n, randomBits(62)) }),
};

const generateUUIDv7: ScalarFunction = {
  ...GENERATOR,
  name: 'generateUUIDv7',
  description: 'A UUID of the present millisecond, a counter and random bits. Its text rises from call to call.',
  example: ['SELECT substring(toString(generateUUIDv7()), 15, 1)', '7'],
  bind(_, context) {
    // The time and the top 20 bits of the counter fill a word. That is enough to order them, so the rest is random.
    const next = clockSequence(context, UUIDS_OF_NOW, 20n);
    return {
      type: UUID,
      run() {
        const tick = next();
        return version7(tick >> 20n, (BigInt.asUintN(20, tick) << 22n) | randomBits(22));
      },
    };
  },
};

const dateTimeToUUIDv7: ScalarFunction = {
  name: 'dateTimeToUUIDv7',
  description: 'A new UUID of version 7 for a DateTime. For one time, its text rises from call to call.',
  differs: 'Keeps the time that it is given, where ClickHouse never goes back before the latest that it has seen.',
  example: ["SELECT left(toString(dateTimeToUUIDv7(toDateTime('2024-03-01 12:00:00', 'UTC'))), 13)", '018df9e2-b200'],
  arity: [1, 1],
  nondeterministic: true,
  bind(args, context) {
    expectKind(context, args, 0, 'DateTime');
    // Starting at random keeps processes apart, and starting in the lower half leaves room to count.
    const first = randomBits(41);
    const next = sequence(context, UUIDS_OF_GIVEN_TIMES, () => first);
    return { type: UUID, run: (seconds: number) => version7(BigInt(seconds * 1000), BigInt.asUintN(42, next())) };
  },
};

const serverUUID: ScalarFunction = {
  name: 'serverUUID',
  description: 'A random UUID that is kept with the data folder. A database in memory has a new one.',
  example: ['SELECT notEmpty(serverUUID())', '1'],
  arity: [0, 0],
  bind(_, { moment: { instance } }) {
    const constant = parseUuid(instance.uuid) as bigint;
    return { type: UUID, constant, run: () => constant };
  },
};

export const GENERATING_FUNCTIONS = [generateUUIDv4, generateUUIDv7, dateTimeToUUIDv7, serverUUID];
