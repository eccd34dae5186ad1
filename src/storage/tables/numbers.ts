import type { Layout } from '../../runtime/columns/layout.ts';
import type { Portion, Reading, RowsTest, ScanRequest, Table } from '../../runtime/table.ts';
import { type Field, UINT64 } from '../../runtime/types/data-type.ts';
import { fitsInt32, safeRange } from '../../runtime/types/integers.ts';

const PORTION_ROWS = 2 ** 30;
/** Fewer rows than this are read sooner than they are skipped. */
const LEAST_CUT = 16n;

/** Of rows, by their positions. */
type Stretch = readonly [from: bigint, to: bigint];

/** The first position at which a test holds, or `to`. Once it holds, it does so for all that follow. */
function firstWhere(from: bigint, to: bigint, holds: (position: bigint) => boolean): bigint {
  let [low, high] = [from, to];
  while (low < high) {
    const middle = (low + high) / 2n;
    if (holds(middle)) high = middle;
    else low = middle + 1n;
  }
  return low;
}

/** An arithmetic sequence of UInt64. */
export class NumbersTable implements Table {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly prunes = true;
  readonly #first: bigint;
  readonly #step: bigint;
  readonly #rows: number;

  /** An endless table has as many rows as a double can count, though a condition can pick later ones. */
  constructor(name: string, first = 0n, rows = Number.MAX_SAFE_INTEGER, step = 1n, column = 'number') {
    this.name = name;
    this.fields = [{ name: column, type: UINT64 }];
    this.#first = first;
    this.#step = step;
    this.#rows = rows;
  }

  statistics() {
    return { rows: Math.min(this.#rows, Number.MAX_SAFE_INTEGER) };
  }

  #numberAt(row: bigint): bigint {
    return this.#first + row * this.#step;
  }

  /** The stretches that the test allows, which may end an endless table. */
  #allowedBy(test: RowsTest): Stretch[] {
    if (this.#step < 0n) return [[0n, BigInt(this.#rows)]];
    const isEndless = this.#rows === Number.MAX_SAFE_INTEGER;
    const rows = isEndless ? (2n ** 64n - 1n - this.#first) / this.#step + 1n : BigInt(this.#rows);
    if (this.#numberAt(rows - 1n) >= 2n ** 64n) return [[0n, rows]];
    const mayHold = (from: bigint, to: bigint) =>
      test.mayHold(
        test.fields.map(() => [this.#numberAt(from), this.#numberAt(to - 1n)]),
        [],
      );
    const within = (start: bigint, end: bigint): Stretch[] => {
      const from = firstWhere(start, end, (row) => mayHold(start, row + 1n));
      const to = firstWhere(from, end, (row) => !mayHold(row, end));
      // The bounds cannot tell that every row holds, so a few are tried for a gap to cut at.
      const tried = to - from > LEAST_CUT ? [53n, 29n, 79n].map((share) => from + ((to - from) * share) / 101n) : [];
      const gap = tried.find((row) => !mayHold(row, row + 1n));
      return gap !== undefined ? [...within(from, gap), ...within(gap, to)] : from < to ? [[from, to]] : [];
    };
    return within(0n, rows);
  }

  async read({ wanted, limit = Infinity, test }: ScanRequest): Promise<Reading> {
    const stretches: Stretch[] = test ? this.#allowedBy(test) : [[0n, BigInt(this.#rows)]];
    const allowed = stretches.reduce((sum, [from, to]) => sum + Number(to - from), 0);
    const rows = Math.min(allowed, limit, Number.MAX_SAFE_INTEGER);
    const start = stretches[0]?.[0] ?? 0n;
    const last = stretches.length > 1 ? stretches[stretches.length - 1][1] - 1n : start + BigInt(Math.max(rows - 1, 0));
    const ends = [start, last].map((row) => Number(this.#numberAt(row)));
    const range = safeRange(Math.min(...ends), Math.max(...ends));
    const layout: Layout = range
      ? { kind: 'numbers', array: fitsInt32(range) ? 'Int32Array' : 'Float64Array', range }
      : { kind: 'words', width: 2 };
    let given = 0;
    const feed = {
      get drained() {
        return given >= rows;
      },
      next: async (): Promise<Portion | undefined> => {
        if (given >= rows) return undefined;
        const [from, to] = stretches[0];
        const count = Math.min(Number(to - from), rows - given, PORTION_ROWS);
        if (from + BigInt(count) < to) stretches[0] = [from + BigInt(count), to];
        else stretches.shift();
        given += count;
        return { kind: 'numbers', first: this.#numberAt(from), step: this.#step, rows: count };
      },
      close: async () => {},
    };
    return { layouts: wanted.map(() => layout), maxRows: rows, weight: rows, ordered: true, feed };
  }
}
