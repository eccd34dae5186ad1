/** Hashes to a number of buckets, such that one more bucket moves few keys. */
import { fail } from '../../runtime/errors.ts';
import { multiplyHigh } from '../../runtime/kernels/words.ts';
import { INT32, type IntType, UINT16 } from '../../runtime/types/data-type.ts';
import { constantInteger, expectKind } from '../arguments.ts';
import type { Documented, ScalarFunction } from '../definition.ts';
import { routineBinding } from '../routine.ts';

/** Takes the key's two words. */
type Placement = (low: number, high: number, buckets: number) => number;

/** The multiplier 2862933555777941757 of the generator. */
const [FACTOR_LOW, FACTOR_HIGH] = [0x87b0b0fd | 0, 0x27bb2ee6];

/** Lamping and Veach: the key seeds a generator, which picks each next bucket that the key would jump to. */
const jump: Placement = (keyLow, keyHigh, buckets) => {
  let [low, high, bucket] = [keyLow, keyHigh, 0];
  for (let next = 0; next < buckets; ) {
    bucket = next;
    const carried = multiplyHigh(low, FACTOR_LOW) + Math.imul(low, FACTOR_HIGH) + Math.imul(high, FACTOR_LOW);
    low = (Math.imul(low, FACTOR_LOW) + 1) | 0;
    high = (carried + (low === 0 ? 1 : 0)) | 0;
    next = Math.floor((bucket + 1) * (2 ** 31 / ((high >>> 1) + 1)));
  }
  return bucket;
};

function hasOddParity(bits: number): boolean {
  let odd = false;
  for (let rest = bits; rest !== 0; rest &= rest - 1) odd = !odd;
  return odd;
}

/** Among 2^power buckets: the third quarter of the key gives the top bit, and by its parity picks a quarter for the rest. */
function placeByBits(low: number, high: number, power: number): number {
  const selector = high & ((1 << power) - 1);
  if (selector === 0) return 0;
  const top = 1 << (31 - Math.clz32(selector));
  return top + ((hasOddParity(selector) ? low >>> 16 : low) & (top - 1));
}

/** Konstantin Oblakov's method, in constant time. */
const kostik: Placement = (low, high, buckets) => {
  const power = 32 - Math.clz32(buckets - 1);
  const first = placeByBits(low, high, power);
  if (first < buckets) return first;
  // The bits that are still unused are one number, whose remainder gives the key a second chance in the upper half.
  const modulus = first * (first + 1);
  const scale = 2 ** (17 - power);
  let spare = (high >>> power) % modulus;
  for (let shift = 16; shift >= 0; shift -= 16)
    spare = (spare * scale + (((low >>> shift) & 0xffff) >>> (power - 1))) % modulus;
  const second = (spare >>> power) + (1 << (power - 1));
  return second < buckets ? second : placeByBits(low, high, power - 1);
};

function consistentHash(
  about: Omit<Documented, 'arity'>,
  type: IntType,
  most: number,
  place: Placement,
): ScalarFunction {
  return {
    ...about,
    arity: [2, 2],
    bind(args, context) {
      const { bits } = expectKind(context, args, 0, 'Int');
      if (bits > 64) fail('BAD_ARGUMENTS', `The key of ${context.name} may have up to 64 bits, not ${bits}`);
      const buckets = constantInteger(context, args, 1);
      if (buckets < 1 || buckets > most)
        fail('BAD_ARGUMENTS', `${context.name} takes 1 to ${most} buckets, not ${buckets}`);
      const run =
        bits === 64
          ? (low: number, high: number) => place(low, high, buckets)
          : (key: number) => place(key | 0, key < 0 ? -1 : 0, buckets);
      return routineBinding(type, args, { create: () => ({ run }), takes: [0], range: { min: 0, max: buckets - 1 } });
    },
  };
}

export const CONSISTENT_HASHES = [
  consistentHash(
    {
      name: 'jumpConsistentHash',
      description: "An integer key's bucket, of a constant number of them, by jump consistent hashing.",
      example: ['SELECT jumpConsistentHash(12345, 10)', '1'],
    },
    INT32,
    2 ** 31 - 1,
    jump,
  ),
  consistentHash(
    {
      name: 'kostikConsistentHash',
      aliases: ['yandexConsistentHash'],
      description: "A well-mixed integer key's bucket, of up to 32768, by consistent hashing in constant time.",
      example: ['SELECT kostikConsistentHash(9876543210987654321, 10)', '0'],
    },
    UINT16,
    2 ** 15,
    kostik,
  ),
];
