/** Round values for axes. */
export type Tick = readonly [value: number, label: string];

export function linear(low: number, high: number, from: number, to: number): (value: number) => number {
  return (value) => (high === low ? (from + to) / 2 : from + ((value - low) / (high - low)) * (to - from));
}

/** About `count` steps of 1, 2 or 5 times a power of ten, which enclose the range. */
export function numberTicks(low: number, high: number, count: number): Tick[] {
  const rough = Math.max((high - low) / count, Math.abs(high) * 1e-12) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  const largest = Math.max(Math.abs(low), Math.abs(high));
  const { format } = new Intl.NumberFormat('en', {
    notation: largest >= 1e15 || step < 1e-5 ? 'scientific' : step >= 1000 ? 'compact' : 'standard',
    maximumSignificantDigits: 14,
  });
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, i) => [
    (first + i) * step,
    format((first + i) * step),
  ]);
}

const DAY = 86_400_000;
const SECONDS = [1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
const TIME_STEPS = [...SECONDS.map((seconds) => seconds * 1000), DAY, 2 * DAY, 7 * DAY, 14 * DAY];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 600];

/** Of milliseconds, on whole seconds, minutes, hours, days, months or years. */
export function timeTicks(low: number, high: number, count: number): Tick[] {
  const rough = (high - low) / count;
  const ticks: Tick[] = [];
  const add = (time: number, start: number, end: number) =>
    ticks.push([time, new Date(time).toISOString().slice(start, end).replace('T', ' ')]);
  const step = TIME_STEPS.find((size) => size >= rough);
  if (step) {
    const [start, end] = step >= DAY ? [0, 10] : step >= 60_000 ? [5, 16] : [11, 19];
    for (let time = Math.ceil(low / step) * step; time <= high; time += step) add(time, start, end);
    return ticks;
  }
  const months = MONTH_STEPS.find((size) => size * 31 * DAY >= rough) ?? 12_000;
  const year = new Date(low).getUTCFullYear();
  for (let month = 0; Date.UTC(year, month) <= high; month += months)
    add(Date.UTC(year, month), 0, months >= 12 ? 4 : 7);
  return ticks;
}
