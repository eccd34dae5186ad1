/** Divisors, primes and other functions of whole numbers. */
import { fail } from '../../runtime/errors.ts';
import { nonZero } from '../../runtime/kernels/decimal.ts';
import { intType, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import { integerLimits, integerWrapper } from '../../runtime/types/integers.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { type Numeric, nextWidth, widest } from './numeric.ts';

const magnitude = (value: Numeric): bigint => (value < 0 ? -BigInt(value) : BigInt(value));

function greatestDivisor(first: bigint, second: bigint): bigint {
  let [a, b] = [nonZero(first), nonZero(second)];
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

function bindPair(
  args: readonly Argument[],
  context: BindContext,
  of: (a: bigint, b: bigint) => bigint,
): StrictBinding {
  const [left, right] = [0, 1].map((i) => expectKind(context, args, i, 'Int'));
  const type = intType(nextWidth(widest(left, right)), left.signed || right.signed);
  const wrap = integerWrapper(type);
  // ClickHouse refuses the two ends of a signed type, and lets any other result wrap.
  const ends = type.signed ? integerLimits(type) : [];
  function run(a: Numeric, b: Numeric) {
    if ([a, b].some((operand) => ends.some((end) => end === BigInt(wrap(operand)))))
      fail('DECIMAL_OVERFLOW', `${context.name} cannot take the least or the greatest ${type.name}`);
    return wrap(of(magnitude(a), magnitude(b)));
  }
  return { type, canThrow: true, run };
}

function modularPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n;
  for (let square = base, rest = exponent; rest > 0n; rest >>= 1n, square = (square * square) % modulus)
    if (rest & 1n) result = (result * square) % modulus;
  return result;
}

/** The first twelve, as Miller-Rabin bases, decide every number of 64 bits. */
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97].map(
  BigInt,
);

function isPrime(value: Numeric): number {
  const number = BigInt(value);
  const divisor = PRIMES.find((prime) => number % prime === 0n);
  if (divisor || number < 10_000n) return Number(divisor ? divisor === number : number > 1n);
  let [odd, twos] = [number - 1n, 0];
  while ((odd & 1n) === 0n) [odd, twos] = [odd >> 1n, twos + 1];
  const passes = (base: bigint) => {
    let power = modularPower(base, odd, number);
    if (power === 1n) return true;
    for (let i = 0; i < twos; i++, power = (power * power) % number) if (power === number - 1n) return true;
    return false;
  };
  return Number(PRIMES.slice(0, number < 2n ** 64n ? 12 : undefined).every(passes));
}

function bindPrimality(args: readonly Argument[], context: BindContext, bits: number): StrictBinding {
  for (const i of args.keys()) {
    const type = expectKind(context, args, i, 'Int');
    if (type.signed || type.bits > bits) illegalArgument(context, args, i, `an unsigned integer of up to ${bits} bits`);
  }
  return { type: UINT8, run: isPrime };
}

function integerPower(base: bigint, sample: string): ScalarFunction {
  const greatest = 2n ** 64n - 1n;
  return {
    name: `intExp${base}`,
    description: `${base} to a whole power, as a UInt64 that stops at its greatest value.`,
    example: [`SELECT intExp${base}(5)`, sample],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'Int', 'Float');
      return {
        type: UINT64,
        canThrow: args[0].type.kind === 'Float',
        run(exponent: Numeric) {
          if (Number.isNaN(exponent)) fail('BAD_ARGUMENTS', `${context.name} cannot take nan`);
          const power = exponent < 0 ? 0n : base ** BigInt(Math.trunc(Math.min(Number(exponent), 64)));
          return power < greatest ? power : greatest;
        },
      };
    },
  };
}

export const WHOLE_NUMBER_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'gcd',
    description: 'The greatest common divisor of two integers, neither of them zero.',
    example: ['SELECT gcd(84, 30)', '6'],
    arity: [2, 2],
    bind: (args, context) => bindPair(args, context, greatestDivisor),
  },
  {
    name: 'lcm',
    description: 'The least common multiple of two integers, neither of them zero.',
    example: ['SELECT lcm(4, 10)', '20'],
    arity: [2, 2],
    bind: (args, context) => bindPair(args, context, (a, b) => (a / greatestDivisor(a, b)) * b),
  },
  {
    name: 'factorial',
    anyCase: true,
    description: 'The product of the numbers from 1 up to one of at most 20.',
    example: ['SELECT factorial(6)', '720'],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'Int');
      const factorial = (count: Numeric): bigint => (count <= 1 ? 1n : BigInt(count) * factorial(Number(count) - 1));
      const run = (count: Numeric) =>
        count > 20 ? fail('BAD_ARGUMENTS', 'factorial takes at most 20') : factorial(count);
      return { type: UINT64, canThrow: true, run };
    },
  },
  {
    name: 'isPrime',
    description: 'Whether an unsigned integer of up to 64 bits is prime.',
    example: ['SELECT isPrime(91), isPrime(1000003)', '0\t1'],
    arity: [1, 1],
    bind: (args, context) => bindPrimality(args, context, 64),
  },
  {
    name: 'isProbablePrime',
    description:
      'Whether an unsigned integer is prime: certainly up to 64 bits, and by 25 Miller-Rabin rounds past that.',
    differs: 'A number of rounds is accepted, and changes nothing.',
    example: ["SELECT isProbablePrime(toUInt128('618970019642690137449562111'))", '1'],
    arity: [1, 2],
    bind: (args, context) => bindPrimality(args, context, 256),
  },
  integerPower(2n, '32'),
  integerPower(10n, '100000'),
];
