/** Ben-Haim and Tom-Tov's streaming histogram: weighted points, of which the closest are joined. */
import { fail } from '../../../runtime/errors.ts';
import { arrayType, FLOAT64, tupleType } from '../../../runtime/types/data-type.ts';
import { type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import { expectKind } from '../../arguments.ts';
import { integerParameter } from '../parameter-values.ts';

const MOST_BINS = 250;

type Point = readonly [mean: number, weight: number];
type Histogram = { points: Point[]; least: number; greatest: number };

function joined([mean, weight]: Point, [otherMean, otherWeight]: Point): Point {
  const total = weight + otherWeight;
  return [mean + (otherWeight * (otherMean - mean)) / total, total];
}

function compressed(given: readonly Point[], bins: number): Point[] {
  const points = given.toSorted((a, b) => a[0] - b[0]);
  while (points.length > bins) {
    let [best, leastGap] = [0, Infinity];
    for (let i = 0; i + 1 < points.length; i++) {
      const gap = points[i + 1][0] - points[i][0];
      if (gap < leastGap) [best, leastGap] = [i, gap];
    }
    points.splice(best, 2, joined(points[best], points[best + 1]));
  }
  return points;
}

function binsOf({ points: given, least, greatest }: Histogram, bins: number): number[][] {
  const points: Point[] = [];
  for (const point of compressed(given, bins)) {
    const last = points.at(-1);
    if (last && last[0] + (greatest - least) * Number.EPSILON >= point[0])
      points[points.length - 1] = joined(last, point);
    else points.push(point);
  }
  // A bin reaches halfway to each neighbour, and its height leans a quarter of the way to theirs there.
  const edge = ([mean, weight]: Point, neighbour: Point | undefined, limit: number) =>
    neighbour ? [(mean + neighbour[0]) / 2, (neighbour[1] + weight * 3) / 4] : [limit, weight];
  return points.map((point, i) => {
    const [lower, upper] = [edge(point, points[i - 1], least), edge(point, points[i + 1], greatest)];
    return [lower[0], upper[0], (lower[1] + upper[1]) / 2];
  });
}

export const HISTOGRAM: AggregateFunction = {
  name: 'histogram',
  description: 'At most so many bins that adapt to the values, each as its lower bound, upper bound and rough height.',
  differs: 'Where two pairs of points are equally close, another may be joined first.',
  example: ["SELECT histogram(2)(x) FROM values('x Int32', 1, 2, 10, 12)", '[(1,6.25,2),(6.25,12,2)]'],
  arity: [1, 1],
  parameters: 1,
  nulls: 'skip',
  bind(args, context, parameters) {
    expectKind(context, args, 0, 'Int', 'Float', 'Enum');
    const bins = integerParameter(context, parameters, 0);
    if (bins > MOST_BINS) fail('PARAMETER_OUT_OF_BOUND', `A histogram has at most ${MOST_BINS} bins`);
    function absorb(histogram: Histogram, { points, least, greatest }: Histogram): Histogram {
      histogram.points.push(...points);
      if (histogram.points.length >= 2 * bins) histogram.points = compressed(histogram.points, bins);
      histogram.least = Math.min(histogram.least, least);
      histogram.greatest = Math.max(histogram.greatest, greatest);
      return histogram;
    }
    return aggregate<Histogram>({
      type: arrayType(tupleType([FLOAT64, FLOAT64, FLOAT64])),
      rounds: true,
      create: () => ({ points: [], least: Infinity, greatest: -Infinity }),
      add(histogram, [value]) {
        const x = Number(value);
        if (!Number.isFinite(x)) fail('INCORRECT_DATA', 'A histogram cannot hold an infinity or NaN');
        return absorb(histogram, { points: [[x, 1]], least: x, greatest: x });
      },
      merge: absorb,
      result: (histogram) => binsOf(histogram, bins),
    });
  },
};
