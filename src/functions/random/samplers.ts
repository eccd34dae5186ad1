/** Draws from the usual distributions. None takes more than logarithmic time in its parameters. */

/** Never 0, so it has a logarithm. */
const positiveUniform = (): number => 1 - Math.random();

export const exponential = (): number => 0 - Math.log(positiveUniform());

/** Box and Muller. */
export const normal = (): number => Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * Math.random());

/** Marsaglia and Tsang, with a scale of 1. */
export function gamma(shape: number): number {
  if (shape < 1) return gamma(shape + 1) * positiveUniform() ** (1 / shape);
  const base = shape - 1 / 3;
  for (;;) {
    const deviate = normal();
    const cube = (1 + deviate / (3 * Math.sqrt(base))) ** 3;
    if (cube > 0 && -exponential() < deviate ** 2 / 2 + base * (1 - cube + Math.log(cube))) return base * cube;
  }
}

export const chiSquared = (degrees: number): number => 2 * gamma(degrees / 2);

/** Up to this many events are simulated one by one. */
const FEW = 16;

/** Counts uniform values below the chance. The median of many has a beta distribution, and settles half of them. */
export function binomial(trials: number, chance: number): number {
  if (chance <= 0 || chance >= 1) return chance <= 0 ? 0 : trials;
  if (trials <= FEW) {
    let count = 0;
    for (let i = 0; i < trials; i++) count += +(Math.random() < chance);
    return count;
  }
  const rank = Math.ceil(trials / 2);
  const below = gamma(rank);
  const median = below / (below + gamma(trials + 1 - rank));
  if (median >= chance) return binomial(rank - 1, chance / median);
  return rank + binomial(trials - rank, (chance - median) / (1 - median));
}

/** Counts arrivals before a time. That of the n-th has a gamma distribution, which skips most of them at once. */
export function poisson(mean: number): number {
  if (mean <= FEW) {
    let count = 0;
    for (let time = exponential(); time < mean; time += exponential()) count++;
    return count;
  }
  const skipped = Math.floor(mean * 0.875);
  const time = gamma(skipped);
  return time < mean ? skipped + poisson(mean - time) : binomial(skipped - 1, mean / time);
}
