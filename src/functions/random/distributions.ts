import { fail } from '../../runtime/errors.ts';
import { type DataType, FLOAT64, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { binomial, chiSquared, exponential, gamma, normal, poisson } from './samplers.ts';

/** What a parameter must be, besides finite. */
interface Domain {
  readonly text: string;
  holds(value: number): boolean;
}

const REAL: Domain = { text: 'finite', holds: () => true };
const POSITIVE: Domain = { text: 'above 0', holds: (value) => value > 0 };
const NOT_NEGATIVE: Domain = { text: 'at least 0', holds: (value) => value >= 0 };
const CHANCE: Domain = { text: 'from 0 to 1', holds: (value) => value >= 0 && value <= 1 };
const COUNT: Domain = { text: 'from 0 to 2^53', holds: (value) => value >= 0 && value <= 2 ** 53 };

interface Distribution {
  readonly name: string;
  readonly description: string;
  readonly example: readonly [string, string];
  readonly domains: readonly Domain[];
  readonly type?: DataType;
  draw(first: number, second: number): Value;
}

function randomFunction({ domains, type = FLOAT64, draw, ...about }: Distribution): ScalarFunction {
  function checked(value: number | bigint, index: number): number {
    const number = Number(value);
    if (Number.isFinite(number) && domains[index].holds(number)) return number;
    return fail('BAD_ARGUMENTS', `Argument ${index + 1} of ${about.name} must be ${domains[index].text}, not ${value}`);
  }
  return {
    ...about,
    differs: 'Its parameters may be columns or signed integers, and no setting limits their size.',
    // As with rand, one more argument tells two calls apart.
    arity: [domains.length, domains.length + 1],
    nondeterministic: true,
    exactType: true,
    bind(args, context) {
      for (const index of domains.keys()) expectKind(context, args, index, 'Int', 'Float');
      const run = (first: number, second: number) =>
        draw(checked(first, 0), domains.length > 1 ? checked(second, 1) : 0);
      return { type, canThrow: true, run };
    },
  };
}

function uniform(least: number, most: number): number {
  if (least > most) fail('BAD_ARGUMENTS', `The range from ${least} to ${most} is empty`);
  // Weighing the ends cannot overflow as their difference can, but may round past them.
  const weight = Math.random();
  return Math.min(most, Math.max(least, least * (1 - weight) + most * weight));
}

const LARGEST = 2n ** 64n - 1n;

/** A Poisson draw whose mean has a gamma distribution. */
function negativeBinomial(successes: number, chance: number): bigint {
  if (successes < 1) return 0n;
  const mean = (gamma(Math.floor(successes)) * (1 - chance)) / chance;
  const failures = mean < 2 ** 64 ? poisson(mean) : Infinity;
  return failures < 2 ** 64 ? BigInt(failures) : LARGEST;
}

const DISTRIBUTIONS: readonly Distribution[] = [
  {
    name: 'randUniform',
    description: 'A random number between two bounds.',
    example: ['SELECT floor(randUniform(3.25, 3.75))', '3'],
    domains: [REAL, REAL],
    draw: uniform,
  },
  {
    name: 'randNormal',
    description: 'A draw from the normal distribution with a mean and a standard deviation.',
    example: ['SELECT round(randNormal(20, 0.01))', '20'],
    domains: [REAL, NOT_NEGATIVE],
    draw: (mean, deviation) => mean + deviation * normal(),
  },
  {
    name: 'randLogNormal',
    description: 'A random number whose logarithm is normal, with a mean and a standard deviation.',
    example: ['SELECT round(randLogNormal(2, 0.001))', '7'],
    domains: [REAL, NOT_NEGATIVE],
    draw: (mean, deviation) => Math.exp(mean + deviation * normal()),
  },
  {
    name: 'randExponential',
    description: 'A draw from the exponential distribution with a rate.',
    example: ['SELECT randExponential(2) >= 0', '1'],
    domains: [POSITIVE],
    draw: (rate) => exponential() / rate,
  },
  {
    name: 'randChiSquared',
    description: 'A draw from the chi-squared distribution with some degrees of freedom.',
    example: ['SELECT randChiSquared(4) >= 0', '1'],
    domains: [POSITIVE],
    draw: chiSquared,
  },
  {
    name: 'randStudentT',
    description: "A draw from Student's t distribution with some degrees of freedom.",
    example: ['SELECT abs(randStudentT(30)) < 100', '1'],
    domains: [POSITIVE],
    draw: (degrees) => normal() / Math.sqrt(chiSquared(degrees) / degrees),
  },
  {
    name: 'randFisherF',
    description: 'A draw from the F distribution with two numbers of degrees of freedom.',
    example: ['SELECT randFisherF(4, 9) >= 0', '1'],
    domains: [POSITIVE, POSITIVE],
    draw: (upper, lower) => chiSquared(upper) / upper / (chiSquared(lower) / lower),
  },
  {
    name: 'randBernoulli',
    description: '1 with a given probability, and otherwise 0.',
    example: ['SELECT randBernoulli(0.25) <= 1', '1'],
    domains: [CHANCE],
    type: UINT8,
    draw: (chance) => +(Math.random() < chance),
  },
  {
    name: 'randBinomial',
    description: 'The successes in a number of trials that each have a given probability.',
    example: ['SELECT randBinomial(12, 0.25) <= 12', '1'],
    domains: [COUNT, CHANCE],
    type: UINT64,
    draw: (trials, chance) => BigInt(binomial(Math.floor(trials), chance)),
  },
  {
    name: 'randNegativeBinomial',
    description: 'The failures before a number of successes, in trials that each succeed with a given probability.',
    example: ['SELECT randNegativeBinomial(12, 0.75) < 1000', '1'],
    domains: [COUNT, CHANCE],
    type: UINT64,
    draw: negativeBinomial,
  },
  {
    name: 'randPoisson',
    description: 'A draw from the Poisson distribution with a mean, of which the whole part counts.',
    example: ['SELECT randPoisson(4) < 1000', '1'],
    domains: [COUNT],
    type: UINT64,
    draw: (mean) => BigInt(poisson(Math.floor(mean))),
  },
];

export const DISTRIBUTION_FUNCTIONS = DISTRIBUTIONS.map(randomFunction);
