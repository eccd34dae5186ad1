/** Sizing an experiment, and testing its outcome. */
import { fail } from '../../runtime/errors.ts';
import { FLOAT64, tupleType } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Documented, ScalarFunction } from '../definition.ts';
import { erfc, normalQuantile } from './special.ts';

const isShare = (value: number): boolean => value > 0 && value < 1;
const floats = (...names: string[]) =>
  tupleType(
    names.map(() => FLOAT64),
    names,
  );

/** `plan` is given the arguments before the power and the significance level, and those two's quantiles. */
function sizing(
  about: Documented,
  plan: (given: number[], forPower: number, forLevel: number) => number[] | undefined,
): ScalarFunction {
  return {
    ...about,
    bind(args, context) {
      for (const i of args.keys()) expectKind(context, args, i, 'Int', 'Float');
      return {
        type: floats('minimum_sample_size', 'detect_range_lower', 'detect_range_upper'),
        run(...values: Numeric[]) {
          const given = values.map(Number);
          const [power, level] = given.splice(-2);
          const isSound = isShare(power) && isShare(level) && given.every(Number.isFinite);
          const planned = isSound ? plan(given, normalQuantile(power), normalQuantile(1 - level / 2)) : undefined;
          return planned ?? new Array(3).fill(Number.NaN);
        },
      };
    },
  };
}

function compareProportions(counts: readonly number[], confidence: number, isPooled: boolean): number[] {
  const [successesX, successesY, trialsX, trialsY] = counts;
  if (successesX === 0 || successesY === 0 || successesX > trialsX || successesY > trialsY || !isShare(confidence))
    return new Array(4).fill(Number.NaN);
  const [x, y, both] = [successesX / trialsX, successesY / trialsY, (successesX + successesY) / (trialsX + trialsY)];
  const error = Math.sqrt((x * (1 - x)) / trialsX + (y * (1 - y)) / trialsY);
  const z = (x - y) / (isPooled ? Math.sqrt(both * (1 - both) * (1 / trialsX + 1 / trialsY)) : error);
  if (!Number.isFinite(z)) return new Array(4).fill(Number.NaN);
  const margin = -normalQuantile((1 - confidence) / 2) * error;
  return [z, erfc(Math.abs(z) / Math.SQRT2), x - y - margin, x - y + margin];
}

export const EXPERIMENT_FUNCTIONS: readonly ScalarFunction[] = [
  sizing(
    {
      name: 'minSampleSizeContinuous',
      aliases: ['minSampleSizeContinous'],
      description:
        'The sample that shows a relative change in a mean: from the mean, deviation, change, power and significance level.',
      example: ['SELECT round(minSampleSizeContinuous(50, 10, 0.05, 0.8, 0.05).1)', '251'],
      arity: [5, 5],
    },
    ([mean, deviation, change], forPower, forLevel) =>
      isShare(change)
        ? [
            (2 * deviation ** 2 * (forLevel + forPower) ** 2) / (mean * change) ** 2,
            mean - mean * change,
            mean + mean * change,
          ]
        : undefined,
  ),
  sizing(
    {
      name: 'minSampleSizeConversion',
      description:
        'The sample that shows an absolute change in a rate: from the rate, change, power and significance level.',
      example: ['SELECT round(minSampleSizeConversion(0.5, 0.1, 0.8, 0.05).1)', '387'],
      arity: [4, 4],
    },
    ([rate, change], forPower, forLevel) => {
      const variance = (share: number) => share * (1 - share);
      const spread =
        forLevel * Math.sqrt(2 * variance(rate + change / 2)) +
        forPower * Math.sqrt(variance(rate) + variance(rate + change));
      return isShare(rate) && isShare(change) ? [spread ** 2 / change ** 2, rate - change, rate + change] : undefined;
    },
  ),
  {
    name: 'proportionsZTest',
    description:
      "Compares two rates, from both successes, both trials, a confidence level, and 'pooled' or 'unpooled'.",
    example: ["SELECT round(proportionsZTest(30, 45, 100, 100, 0.95, 'pooled').p_value, 4)", '0.0285'],
    arity: [6, 6],
    bind(args, context) {
      for (const i of [0, 1, 2, 3]) expectKind(context, args, i, 'Int');
      expectKind(context, args, 4, 'Float');
      expectKind(context, args, 5, 'String');
      return {
        type: floats('z_statistic', 'p_value', 'confidence_interval_low', 'confidence_interval_high'),
        canThrow: true,
        run(...values: (Numeric | string)[]) {
          const method = values[5];
          if (method !== 'pooled' && method !== 'unpooled')
            fail('BAD_ARGUMENTS', "The last argument must be 'pooled' or 'unpooled'");
          return compareProportions(values.slice(0, 4).map(Number), Number(values[4]), method === 'pooled');
        },
      };
    },
  },
];
