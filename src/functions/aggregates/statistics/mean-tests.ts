/** Tests of whether means differ. */
import { fail } from '../../../runtime/errors.ts';
import { type DataType, FLOAT64, tupleType } from '../../../runtime/types/data-type.ts';
import { type AggregateBinding, type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import type { Argument, BindContext } from '../../definition.ts';
import { expectKinds, NUMBERS, UNSIGNED } from '../argument-kinds.ts';
import { fed, scaled, stored } from '../feeding.ts';
import { numberParameter } from '../parameter-values.ts';
import { criticalValue, fisherTail, normalTail, studentTails } from './distributions.ts';

/** For each sample in turn: its count, total, and total of squares. */
type Sums = number[];
const WIDTH = 3;
const MOST_SAMPLES = 2 ** 20;

interface Sample {
  readonly count: number;
  readonly mean: number;
  /** The total of the squared deviations from the mean. */
  readonly scatter: number;
}

function take(sums: Sums, value: number, sample: number): Sums {
  if (sample >= MOST_SAMPLES) fail('BAD_ARGUMENTS', `The number of a group must be below ${MOST_SAMPLES}`);
  const at = sample * WIDTH;
  while (sums.length < at + WIDTH) sums.push(0);
  sums[at]++;
  sums[at + 1] += value;
  sums[at + 2] += value * value;
  return sums;
}

const takeOfTwo = (sums: Sums, row: Float64Array): Sums => take(sums, row[0], row[1] === 0 ? 0 : 1);

function sampleAt(sums: Sums, index: number): Sample {
  const [count = 0, total = 0, squares = 0] = sums.slice(index * WIDTH, (index + 1) * WIDTH);
  const mean = total / count;
  return { count, mean, scatter: squares + count * mean * mean - 2 * mean * total };
}

const SUMS: Pick<AggregateBinding<Sums>, 'rounds' | 'create' | 'merge'> = {
  rounds: true,
  create: () => [],
  merge: (a, b) => (a.length < b.length ? b : a).map((_, i) => (a[i] ?? 0) + (b[i] ?? 0)),
};

export function testType(statistic: string, hasInterval = false): DataType {
  const names = [`${statistic}_statistic`, 'p_value'];
  if (hasInterval) names.push('confidence_interval_low', 'confidence_interval_high');
  return tupleType(
    names.map(() => FLOAT64),
    names,
  );
}

/** A query of a test on two small samples, which rounds what it gives. */
export const testExample = (call: string): string =>
  `SELECT round(test.1, 4), round(test.2, 4) FROM (SELECT ${call} AS test FROM values('x Float64, side UInt8', (4, 0), (6, 0), (5.5, 0), (7, 1), (9, 1), (5, 1), (10, 1)))`;

function confidenceOf(context: BindContext, parameters: readonly Argument[], index: number): number {
  const level = numberParameter(context, parameters, index);
  return level > 0 && level < 1
    ? level
    : fail('BAD_ARGUMENTS', `The confidence of ${context.name} must be between 0 and 1`);
}

interface TTest {
  readonly t: number;
  readonly degrees: number;
  /** What the interval is around, and the standard error by which it is measured. */
  readonly centre: number;
  readonly error: number;
  /** The larger mean. An error that is lost in its last digits is only rounding. */
  readonly scale: number;
}

const varianceOfMean = ({ count, scatter }: Sample): number => scatter / (count - 1) / count;

function ofDifference(a: Sample, b: Sample, variance: number, degrees: number): TTest {
  const centre = a.mean - b.mean;
  const error = Math.sqrt(varianceOfMean(a) + varianceOfMean(b));
  return {
    t: centre / Math.sqrt(variance),
    degrees,
    centre,
    error,
    scale: Math.max(Math.abs(a.mean), Math.abs(b.mean)),
  };
}

function student(a: Sample, b: Sample): TTest {
  const degrees = a.count + b.count - 2;
  return ofDifference(a, b, ((a.scatter + b.scatter) / degrees) * (1 / a.count + 1 / b.count), degrees);
}

function welch(a: Sample, b: Sample): TTest {
  const [first, second] = [varianceOfMean(a), varianceOfMean(b)];
  const degrees = (first + second) ** 2 / (first ** 2 / (a.count - 1) + second ** 2 / (b.count - 1));
  return ofDifference(a, b, first + second, degrees);
}

/** The second sample holds just the mean to test against. */
function oneSample(sample: Sample, expected: Sample): TTest {
  const error = Math.sqrt(varianceOfMean(sample));
  const { mean, count } = sample;
  return { t: (mean - expected.mean) / error, degrees: count - 1, centre: mean, error, scale: Math.abs(mean) };
}

const takeWithMean = (sums: Sums, row: Float64Array): Sums =>
  sums.length === 0 ? take(take(sums, row[0], 0), row[1], 1) : take(sums, row[0], 0);

function bindTTest(test: (a: Sample, b: Sample) => TTest): AggregateFunction['bind'] {
  return (args, context, parameters) => {
    expectKinds(context, args, NUMBERS);
    const confidence = parameters.length > 0 ? confidenceOf(context, parameters, 0) : undefined;
    return aggregate<Sums>({
      ...SUMS,
      type: testType('t', confidence !== undefined),
      ...fed([scaled(0, args[0].type), scaled(1, args[1].type)], test === oneSample ? takeWithMean : takeOfTwo),
      result(sums) {
        const { t, degrees, centre, error, scale } = test(sampleAt(sums, 0), sampleAt(sums, 1));
        if (!Number.isFinite(t) || !(degrees > 0) || error < 10 * Number.EPSILON * scale)
          return new Array(confidence === undefined ? 2 : 4).fill(Number.NaN);
        const chance = studentTails(t, degrees);
        if (confidence === undefined) return [t, chance];
        const margin = criticalValue((x) => studentTails(x, degrees), 1 - confidence) * error;
        return [t, chance, centre - margin, centre + margin];
      },
    });
  };
}

const bindZTest: AggregateFunction['bind'] = (args, context, parameters) => {
  expectKinds(context, args, NUMBERS);
  const [first, second] = [0, 1].map((i) => numberParameter(context, parameters, i));
  const confidence = confidenceOf(context, parameters, 2);
  if (!(first >= 0 && second >= 0 && first + second < Infinity))
    fail('BAD_ARGUMENTS', `The variances given to ${context.name} must be finite and not negative`);
  return aggregate<Sums>({
    ...SUMS,
    type: testType('z', true),
    ...fed([scaled(0, args[0].type), stored(1)], takeOfTwo),
    result(sums) {
      const [a, b] = [sampleAt(sums, 0), sampleAt(sums, 1)];
      const [centre, error] = [a.mean - b.mean, Math.sqrt(first / a.count + second / b.count)];
      const z = centre / error;
      if (!Number.isFinite(z)) return new Array(4).fill(Number.NaN);
      const margin = criticalValue(normalTail, (1 - confidence) / 2) * error;
      return [z, 2 * normalTail(Math.abs(z)), centre - margin, centre + margin];
    },
  });
};

function analyseVariance(sums: Sums): number[] {
  const samples = Array.from({ length: sums.length / WIDTH }, (_, i) => sampleAt(sums, i));
  const totalOf = (term: (sample: Sample, i: number) => number) =>
    samples.reduce((sum, one, i) => sum + term(one, i), 0);
  const rows = totalOf(({ count }) => count);
  const missing = samples.findIndex(({ count }) => count === 0);
  if (samples.length < 2) fail('BAD_ARGUMENTS', 'An analysis of variance needs at least two groups');
  if (missing >= 0) fail('BAD_ARGUMENTS', `An analysis of variance has no values in group ${missing}`);
  if (rows === samples.length) fail('BAD_ARGUMENTS', 'An analysis of variance needs a group of more than one value');
  const overall = totalOf((_, i) => sums[i * WIDTH + 1]) / rows;
  const [between, within] = [samples.length - 1, rows - samples.length];
  const explained = totalOf(({ count, mean }) => count * (mean - overall) * (mean - overall)) / between;
  const f = explained / (totalOf(({ scatter }) => scatter) / within);
  return Number.isFinite(f) && f >= 0 ? [f, fisherTail(f, between, within)] : [Number.NaN, Number.NaN];
}

const differs =
  'The last digits of a p-value or an interval may differ. Where there is no statistic, the p-value is always NaN.';
const T_TEST = { differs, arity: [2, 2], parameters: 1 } as const;

export const MEAN_TESTS: readonly AggregateFunction[] = [
  {
    ...T_TEST,
    name: 'studentTTest',
    description:
      "Student's t and its p-value for the values whose second argument is 0 against the rest; with a confidence, also an interval.",
    example: [testExample('studentTTest(x, side)'), '-1.8389\t0.1253'],
    bind: bindTTest(student),
  },
  {
    ...T_TEST,
    name: 'welchTTest',
    description: 'Like studentTTest, without assuming that the two variances are equal.',
    example: [testExample('welchTTest(x, side)'), '-2.0485\t0.1028'],
    bind: bindTTest(welch),
  },
  {
    ...T_TEST,
    name: 'studentTTestOneSample',
    description:
      "Student's t and its p-value for the values against a known mean; with a confidence, also an interval.",
    example: [testExample('studentTTestOneSample(x, 5)'), '1.9994\t0.0925'],
    bind: bindTTest(oneSample),
  },
  {
    name: 'meanZTest',
    description:
      'The z-score, p-value and interval for the difference of two means, given both variances and a confidence.',
    differs,
    example: [testExample('meanZTest(1.5, 4.5, 0.9)(x, side)'), '-2.0265\t0.0427'],
    arity: [2, 2],
    parameters: 3,
    bind: bindZTest,
  },
  {
    name: 'analysisOfVariance',
    aliases: ['anova'],
    anyCase: true,
    description: 'The F statistic and p-value of a one-way analysis of variance, with groups numbered from 0.',
    differs,
    example: [testExample('analysisOfVariance(x, side)'), '3.3814\t0.1253'],
    arity: [2, 2],
    bind(args, context) {
      expectKinds(context, args, NUMBERS, UNSIGNED);
      const step = fed<Sums>([scaled(0, args[0].type), stored(1)], (sums, row) => take(sums, row[0], row[1]));
      return aggregate<Sums>({ ...SUMS, ...step, type: testType('f'), result: analyseVariance });
    },
  },
];
