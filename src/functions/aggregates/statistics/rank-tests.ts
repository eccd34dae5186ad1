/** Statistics that look only at the order of the values. */
import { fail } from '../../../runtime/errors.ts';
import { FLOAT64 } from '../../../runtime/types/data-type.ts';
import type { AggregateFunction } from '../../aggregate-definition.ts';
import type { BindContext } from '../../definition.ts';
import { expectKinds, NUMBERS } from '../argument-kinds.ts';
import { orderOf } from '../double-list.ts';
import { integerParameter, wordParameter } from '../parameter-values.ts';
import { overPoints } from '../points.ts';
import { kolmogorovTail, normalTail } from './distributions.ts';
import { testExample, testType } from './mean-tests.ts';

const ALTERNATIVES = ['two-sided', 'less', 'greater'] as const;
type Alternative = (typeof ALTERNATIVES)[number];

/** Past this size of a sample, the asymptotic p-value is the default. */
const LARGEST_EXACT_SAMPLE = 10_000;
/** The exact one takes a step for each pair of values from the two samples. */
const MOST_EXACT_STEPS = 2e9;

/** Visits each run of equal values in ascending order, with its rows and the count of those before it. */
function forEachRun(values: Float64Array, visit: (rows: readonly number[], before: number) => void): void {
  const order = orderOf(values);
  for (let first = 0, end = 0; first < order.length; first = end) {
    while (end < order.length && values[order[end]] === values[order[first]]) end++;
    visit(order.slice(first, end), first);
  }
}

/** Ranks count from 1, and equal values share the mean of theirs. */
function ranksOf(values: Float64Array): Float64Array {
  const ranks = new Float64Array(values.length);
  forEachRun(values, (rows, before) => {
    for (const row of rows) ranks[row] = before + (rows.length + 1) / 2;
  });
  return ranks;
}

function spearman(xs: Float64Array, ys: Float64Array): number {
  const others = ranksOf(ys);
  const squares = ranksOf(xs).reduce((sum, rank, i) => sum + (rank - others[i]) ** 2, 0);
  return 1 - (6 * squares) / (xs.length * (xs.length ** 2 - 1));
}

/** The sizes of the sample whose side is 0, and of the other. */
function sampleSizes(sides: Float64Array, { name }: BindContext): [number, number] {
  const first = sides.reduce((count, side) => count + Number(side === 0), 0);
  if (first === 0 || first === sides.length) fail('BAD_ARGUMENTS', `${name} needs values in both samples`);
  return [first, sides.length - first];
}

const bindMannWhitney: AggregateFunction['bind'] = (args, context, parameters) => {
  expectKinds(context, args, NUMBERS);
  const alternative = wordParameter(context, parameters, 0, ALTERNATIVES);
  const isCorrected = parameters.length < 2 || integerParameter(context, parameters, 1, { least: 0 }) > 0;
  return overPoints(args, testType('u'), (values, sides) => {
    const [m, n] = sampleSizes(sides, context);
    let [rankSum, ties] = [0, 0];
    forEachRun(values, (rows, before) => {
      ties += rows.length ** 3 - rows.length;
      for (const row of rows) if (sides[row] === 0) rankSum += before + (rows.length + 1) / 2;
    });
    const u = rankSum - (m * (m + 1)) / 2;
    const spread = Math.sqrt(((1 - ties / ((m + n) ** 3 - (m + n))) * m * n * (m + n + 1)) / 12);
    if (spread === 0) return [u, 1];
    const tested = { greater: u, less: m * n - u, 'two-sided': Math.max(u, m * n - u) }[alternative];
    const z = (tested - ((m * n) / 2 + (isCorrected ? 0.5 : 0))) / spread;
    return [u, alternative === 'two-sided' ? 2 * normalTail(Math.abs(z)) : normalTail(z)];
  });
};

/** The share of all orders of two samples in which their distribution functions come `gap` or further apart. */
function exactChance(m: number, n: number, gap: number, alternative: Alternative): number {
  if (m * n > MOST_EXACT_STEPS)
    fail('BAD_ARGUMENTS', "The samples are too large for an exact p-value: use 'asymptotic'");
  // Gaps are multiples of 1 / mn, so in those units they compare without rounding.
  const least = Math.round(gap * m * n);
  const chances = new Float64Array(n + 1);
  for (let i = 0; i <= m; i++) {
    for (let j = 0; j <= n; j++) {
      const lead = i * n - j * m;
      if ((alternative === 'two-sided' ? Math.abs(lead) : lead) >= least) chances[j] = 1;
      else if (j > 0) chances[j] = (i / (i + j)) * chances[j] + (j / (i + j)) * chances[j - 1];
    }
  }
  return chances[n];
}

/** On one side, this is Hodges's approximation. */
function asymptoticChance(m: number, n: number, gap: number, alternative: Alternative): number {
  const z = Math.sqrt((m * n) / (m + n)) * gap;
  if (alternative === 'two-sided') return kolmogorovTail(z);
  const correction = (2 * z * (Math.max(m, n) + 2 * Math.min(m, n))) / Math.sqrt(m * n * (m + n)) / 3;
  return Math.exp(-2 * z * z - correction);
}

const bindKolmogorovSmirnov: AggregateFunction['bind'] = (args, context, parameters) => {
  expectKinds(context, args, NUMBERS);
  const alternative = wordParameter(context, parameters, 0, ALTERNATIVES);
  const method = wordParameter(context, parameters, 1, ['auto', 'exact', 'asymp', 'asymptotic']);
  return overPoints(args, testType('d'), (values, sides) => {
    const [m, n] = sampleSizes(sides, context);
    let [lead, above, below] = [0, 0, 0];
    forEachRun(values, (rows) => {
      for (const row of rows) lead += sides[row] === 0 ? 1 / m : -1 / n;
      [above, below] = [Math.max(above, lead), Math.max(below, -lead)];
    });
    const gap = { greater: above, less: below, 'two-sided': Math.max(above, below) }[alternative];
    const isExact = method === 'auto' ? Math.max(m, n) <= LARGEST_EXACT_SAMPLE : method === 'exact';
    return [gap, (isExact ? exactChance : asymptoticChance)(m, n, gap, alternative)];
  });
};

const differs = 'The last digits of a p-value may differ.';

export const RANK_TESTS: readonly AggregateFunction[] = [
  {
    name: 'rankCorr',
    description: "Spearman's coefficient: the correlation of the ranks of two columns.",
    differs: 'A row with NaN in either column is left out whole.',
    example: ['SELECT rankCorr(number, -number * number) FROM numbers(5)', '-1'],
    arity: [2, 2],
    bind(args, context) {
      expectKinds(context, args, NUMBERS);
      return overPoints(args, FLOAT64, spearman);
    },
  },
  {
    name: 'mannWhitneyUTest',
    description:
      'U and its p-value for the values whose second argument is 0 against the rest; the parameters are the alternative, and whether to correct for continuity.',
    differs,
    example: [testExample("mannWhitneyUTest('less')(x, side)"), '2\t0.108'],
    arity: [2, 2],
    parameters: 2,
    bind: bindMannWhitney,
  },
  {
    name: 'kolmogorovSmirnovTest',
    anyCase: true,
    description:
      'The greatest gap between the distributions of two samples, and its p-value; the parameters are the alternative and the method.',
    differs: `${differs} The asymptotic one is summed to full precision.`,
    example: [testExample('kolmogorovSmirnovTest(x, side)'), '0.75\t0.2286'],
    arity: [2, 2],
    parameters: 2,
    bind: bindKolmogorovSmirnov,
  },
];
