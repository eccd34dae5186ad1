/** Dunning's t-digest: centroids that hold few values near the ends, and many in the middle. They are Float32s. */
import { FLOAT32 } from '../../../runtime/types/data-type.ts';
import type { Argument } from '../../definition.ts';
import { NATIVE_NUMBERS_AND_TIMES, UNSIGNED } from '../argument-kinds.ts';
import { appendPair, copyOf, type DoubleList, emptyList, truncate } from '../double-list.ts';
import { fed, stored } from '../feeding.ts';
import { FloatOrder } from './float-order.ts';
import { estimateType, fromDouble, type Method, type Summary, summary } from './method.ts';

/** A centroid at level q holds at most 4 q (1 - q) times this share of the weight. */
const EPSILON = Math.fround(0.01);
const MOST_UNMERGED = 2048;

/** Pairs of a mean and a weight, and how many of them have come since they were last compressed. */
type Digest = [centroids: DoubleList, unmerged: number];

let order: FloatOrder | undefined;
let weights = new Float32Array(0);

/** Sorts the centroids, and joins neighbours where they stay light enough. */
function compress(centroids: DoubleList): void {
  const count = centroids[0] >> 1;
  if (count === 0) return;
  if (!order || weights.length < count) {
    weights = new Float32Array(2 * Math.max(count, MOST_UNMERGED));
    order = new FloatOrder(weights.length);
  }
  const means = order.keys;
  const sizes = weights;
  let total = 0;
  for (let i = 0; i < count; i++) {
    means[i] = centroids[2 * i + 1];
    sizes[i] = centroids[2 * i + 2];
    total += sizes[i];
  }
  const sorted = order.sort(count);
  const allowance = total * EPSILON * 4;
  let written = 0;
  let before = 0;
  let mean = means[sorted[0]];
  let weight = sizes[sorted[0]];
  for (let i = 1; i < count; i++) {
    const nextMean = means[sorted[i]];
    const nextWeight = sizes[sorted[i]];
    const level = (before + weight * 0.5) / total;
    const nextLevel = (before + weight + nextWeight * 0.5) / total;
    const joined = weight + nextWeight;
    const fits = joined <= allowance * (level * (1 - level)) && joined <= allowance * (nextLevel * (1 - nextLevel));
    if (fits && (mean === nextMean || Number.isFinite(nextMean - mean))) {
      weight = joined;
      if (mean !== nextMean) mean += (nextWeight * (nextMean - mean)) / weight;
      continue;
    }
    centroids[++written] = Math.fround(mean);
    centroids[++written] = Math.fround(weight);
    before += Math.fround(weight);
    mean = nextMean;
    weight = nextWeight;
  }
  centroids[++written] = Math.fround(mean);
  centroids[++written] = Math.fround(weight);
  truncate(centroids, written);
}

function offer(digest: Digest, value: number, weight: number): Digest {
  if (weight === 0 || Number.isNaN(value)) return digest;
  const centroids = appendPair(digest[0], value, weight);
  if (centroids !== digest[0]) digest[0] = centroids;
  if (++digest[1] > MOST_UNMERGED) {
    compress(centroids);
    digest[1] = 0;
  }
  return digest;
}

const take = (digest: Digest, row: Float64Array): Digest => offer(digest, row[0], 1);
const takeWeighted = (digest: Digest, row: Float64Array): Digest => offer(digest, row[0], row[1]);

/** A centroid stands at the middle of its weight. One of a single value covers all of that weight. */
function quantileOf(centroids: DoubleList, level: number): number {
  const end = centroids[0];
  if (end === 0) return Number.NaN;
  let total = 0;
  for (let i = 2; i <= end; i += 2) total += centroids[i];
  const wanted = level * total;
  for (let i = 1, before = 0; i < end; before += centroids[i + 1], i += 2) {
    const [mean, weight] = [centroids[i], centroids[i + 1]];
    if (before + weight / 2 < wanted) continue;
    if (i === 1) return mean;
    const [lastMean, lastWeight] = [centroids[i - 2], centroids[i - 1]];
    const from = lastWeight === 1 ? before : before - lastWeight / 2;
    const to = weight === 1 ? before : before + weight / 2;
    if (wanted <= from) return lastMean;
    if (wanted >= to) return mean;
    const share = (Math.fround(wanted) - from) / (to - from);
    return Math.fround((1 - share) * lastMean + share * mean);
  }
  return centroids[end - 1];
}

function bindDigest(args: readonly Argument[]): Summary {
  const type = estimateType(args[0].type, FLOAT32);
  const convert = fromDouble(type);
  return summary<Digest>({
    type,
    rounds: true,
    create: () => [emptyList(), 0],
    ...(args.length === 1 ? fed([stored(0)], take) : fed([stored(0), stored(1)], takeWeighted)),
    merge(digest, [others]) {
      for (let i = 1; i < others[0]; i += 2) offer(digest, others[i], others[i + 1]);
      return digest;
    },
    reader([centroids, unmerged]) {
      const settled = copyOf(centroids);
      if (unmerged > 0) compress(settled);
      return (level) => convert(quantileOf(settled, level));
    },
  });
}

export const DIGEST_METHODS: readonly Method[] = [
  {
    suffix: 'TDigest',
    how: 'estimated by a t-digest, which is small, and most precise near the ends',
    takes: [NATIVE_NUMBERS_AND_TIMES],
    answers: ['4', '25'],
    bind: bindDigest,
  },
  {
    suffix: 'TDigestWeighted',
    how: 'estimated by a t-digest, where the second argument says how many times a value counts',
    takes: [NATIVE_NUMBERS_AND_TIMES, UNSIGNED],
    answers: ['10.5', '31.5'],
    bind: bindDigest,
  },
];
