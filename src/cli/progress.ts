import type { Progress } from '../engine/library/types.ts';

/** A bar appears once a statement has run this many milliseconds, and is drawn this often. */
const INTERVAL = 100;
const LEAST_BAR = 10;

/** With three digits, and a suffix for each power of a thousand. */
function scaled(amount: number, suffixes: readonly string[]): string {
  const power = Math.min(Math.max(Math.floor(Math.log10(amount * 1.0005) / 3), 0), suffixes.length - 1);
  return `${power === 0 ? Math.round(amount) : (amount / 1000 ** power).toPrecision(3)}${suffixes[power]}`;
}

export const rowsText = (rows: number): string =>
  `${scaled(rows, ['', ' thousand', ' million', ' billion', ' trillion'])} row${rows === 1 ? '' : 's'}`;

export function describeReading({ rowsRead, bytesRead }: Progress, seconds: number): string {
  return `${rowsText(rowsRead)}, ${scaled(bytesRead, [' B', ' kB', ' MB', ' GB', ' TB'])} (${rowsText(rowsRead / seconds)}/s)`;
}

/** One line on standard error, if that is a terminal. */
export class ProgressBar {
  readonly #startedAt = performance.now();
  #drawnAt = this.#startedAt;
  #shown = false;

  readonly update = (progress: Progress): void => {
    const now = performance.now();
    if (!process.stderr.isTTY || now - this.#drawnAt < INTERVAL) return;
    const width = (process.stderr.columns || 80) - 1;
    const text = describeReading(progress, (now - this.#startedAt) / 1000);
    const room = Math.min(width - 64, 40);
    let line = text;
    if (progress.rowsExpected && room >= LEAST_BAR) {
      const share = Math.min(progress.rowsRead / progress.rowsExpected, 0.99);
      line = `${'█'.repeat(Math.round(share * room)).padEnd(room, '░')} ${String(Math.floor(share * 100)).padStart(2)}%  ${text}`;
    }
    process.stderr.write(`\r${line.slice(0, width)}\x1b[K`);
    [this.#drawnAt, this.#shown] = [now, true];
  };

  clear(): void {
    if (this.#shown) process.stderr.write('\r\x1b[K');
    this.#shown = false;
  }
}
