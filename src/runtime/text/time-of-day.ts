/** The text of Time and Time64. Their ticks are whole numbers of `10^-scale` seconds. */

/** 999:59:59, which is also how anything longer is shown. */
export const MAX_TIME = 3_599_999;

const padded = (value: number | bigint, digits: number): string => String(value).padStart(digits, '0');

export function formatTime(ticks: number | bigint, scale: number): string {
  const [size, unit] = [BigInt(ticks < 0 ? -ticks : ticks), 10n ** BigInt(scale)];
  const seconds = Math.min(Number(size / unit), MAX_TIME);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const fraction = scale > 0 ? `.${padded(size % unit, scale)}` : '';
  return `${ticks < 0 ? '-' : ''}${parts.map((part) => padded(part, 2)).join(':')}${fraction}`;
}

/** Hours, minutes and seconds; or the last two; or only seconds. */
const SYNTAX = /^(-?)(\d{1,3}:\d\d:\d\d|\d\d?(?::\d\d)?)(?:\.(\d*))?$/;

/** Drops the digits past the scale. */
export function parseTime64(text: string, scale: number): bigint | undefined {
  const [, sign, clock, fraction = ''] = SYNTAX.exec(text) ?? [];
  if (clock === undefined) return undefined;
  const seconds = clock.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  return BigInt(sign + seconds + fraction.slice(0, scale).padEnd(scale, '0'));
}

export function parseTime(text: string): number | undefined {
  const seconds = text.includes('.') ? undefined : parseTime64(text, 0);
  return seconds === undefined ? undefined : Number(seconds);
}
