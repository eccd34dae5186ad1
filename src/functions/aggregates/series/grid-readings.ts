/** What PromQL's functions make of the samples in a window. */

/** The time is in seconds since the window's end, so it is never positive. */
export type Sample = readonly [time: number, value: number];

/** `width` is the window's, and `ahead` a further parameter. Null if there are too few samples. */
export type Reading = (samples: readonly Sample[], width: number, ahead: number) => number | null;

const pairsOf = (samples: readonly Sample[]) => samples.slice(1).map(([, value], i) => [samples[i][1], value]);

/** From the first sample to the last, stretched towards the window's ends. A counter that falls has started again. */
function extrapolated(samples: readonly Sample[], width: number, isCounter: boolean): number | null {
  if (samples.length < 2) return null;
  const [[from, first], [to, last]] = [samples[0], samples[samples.length - 1]];
  const lost = pairsOf(isCounter ? samples : []).reduce((sum, [a, b]) => (b < a ? sum + a : sum), 0);
  const [change, covered] = [last - first + lost, to - from];
  const spacing = covered / (samples.length - 1);
  const [before, after] = [from + width, -to].map((gap) => (gap >= spacing * 1.1 ? spacing / 2 : gap));
  const untilZero = isCounter && change > 0 && first >= 0 ? covered * (first / change) : Infinity;
  return change * ((covered + Math.min(before, untilZero) + after) / covered);
}

function ofLastTwo(read: (before: Sample, last: Sample) => number): Reading {
  return (samples) => (samples.length < 2 ? null : read(samples[samples.length - 2], samples[samples.length - 1]));
}

/** By least squares. */
function ofLine(read: (slope: number, atEnd: number, ahead: number) => number): Reading {
  return (samples, _, ahead) => {
    if (samples.length < 2) return null;
    const total = (term: (sample: Sample) => number) => samples.reduce((sum, sample) => sum + term(sample), 0);
    const [time, value] = [0, 1].map((part) => total((sample) => sample[part]) / samples.length);
    const slope = total(([t, v]) => (t - time) * (v - value)) / total(([t]) => (t - time) ** 2);
    return read(slope, value - slope * time, ahead);
  };
}

const counting =
  (counts: (a: number, b: number) => boolean): Reading =>
  (samples) =>
    samples.length === 0 ? null : pairsOf(samples).filter(([a, b]) => counts(a, b)).length;

const rate: Reading = (samples, width) => {
  const increase = extrapolated(samples, width, true);
  return increase === null ? null : increase / width;
};

/** With what each gives for the samples 0, 2 and 4, which are a second apart and end a window of three. */
export const READINGS: readonly (readonly [word: string, what: string, ofSample: string, read: Reading])[] = [
  ['Last', 'the latest value', '4', (samples) => samples.at(-1)?.[1] ?? null],
  ['Delta', "PromQL's `delta`", '6', (samples, width) => extrapolated(samples, width, false)],
  ['Increase', "PromQL's `increase`", '4', (samples, width) => extrapolated(samples, width, true)],
  ['Rate', "PromQL's `rate`", '1.3333333333333333', rate],
  ['InstantDelta', "PromQL's `idelta`", '2', ofLastTwo(([, a], [, b]) => b - a)],
  ['InstantRate', "PromQL's `irate`", '2', ofLastTwo(([from, a], [to, b]) => (b < a ? b : b - a) / (to - from))],
  ['Deriv', "PromQL's `deriv`", '2', ofLine((slope) => slope)],
  [
    'PredictLinear',
    "PromQL's `predict_linear`, as far ahead as a fifth parameter says,",
    '24',
    ofLine((slope, atEnd, ahead) => atEnd + slope * ahead),
  ],
  ['Changes', "PromQL's `changes`", '2', counting((a, b) => a !== b)],
  ['Resets', "PromQL's `resets`", '0', counting((a, b) => b < a)],
];
