import type { Layout } from '../../runtime/columns/layout.ts';
import type { Portion, Reading, RowsTest, ScanRequest, Table } from '../../runtime/table.ts';
import { UINT64 } from '../../runtime/types/data-type.ts';
import { fitsInt32, safeRange } from '../../runtime/types/integers.ts';

const PORTION_ROWS = 2 ** 30;
/** Fewer rows than this are read sooner than they are skipped. */
const LEAST_GAP = 1024;

type Stretch = readonly [from: number, to: number];

/** The first position at which a test holds, or `to`. Once it holds, it does so for all that follow. */
function firstWhere(from: number, to: number, holds: (position: number) => boolean): number {
  let [low, high] = [from, to];
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** An arithmetic sequence of UInt64. */
export class NumbersTable implements Table {
  readonly name: string;
  readonly fields = [{ name: 'number', type: UINT64 }];
  readonly prunes = true;
  readonly #first: bigint;
  readonly #step: bigint;
  readonly #rows: number;

  /** An endless table has as many rows as a double can count. */
  constructor(name: string, first = 0n, rows = Number.MAX_SAFE_INTEGER, step = 1n) {
    this.name = name;
    this.#first = first;
    this.#step = step;
    this.#rows = Math.min(rows, Number.MAX_SAFE_INTEGER);
  }

  statistics() {
    return { rows: this.#rows };
  }

  /** The stretches of rows that the test allows, which may end an endless table. */
  #allowedBy(test: RowsTest): Stretch[] {
    const numberAt = (row: number) => this.#first + BigInt(row) * this.#step;
    if (numberAt(this.#rows - 1) >= 2n ** 64n) return [[0, this.#rows]];
    const mayHold = (from: number, to: number) =>
      test.mayHold(
        test.fields.map(() => [numberAt(from), numberAt(to - 1)]),
        [],
      );
    const within = (start: number, end: number): Stretch[] => {
      const from = firstWhere(start, end, (row) => mayHold(start, row + 1));
      const to = firstWhere(from, end, (row) => !mayHold(row, end));
      const middle = from + Math.floor((to - from) / 2);
      const hasGap = to - from > 2 * LEAST_GAP && !mayHold(middle, middle + LEAST_GAP);
      return hasGap ? [...within(from, middle), ...within(middle, to)] : from < to ? [[from, to]] : [];
    };
    return within(0, this.#rows);
  }

  async read({ wanted, limit = Infinity, test }: ScanRequest): Promise<Reading> {
    const stretches: Stretch[] = test ? this.#allowedBy(test) : [[0, this.#rows]];
    const step = this.#step;
    const numberAt = (row: number) => this.#first + BigInt(row) * step;
    const rows = Math.min(
      stretches.reduce((sum, [from, to]) => sum + (to - from), 0),
      limit,
    );
    const [[start] = [0], [, end] = [0, 0]] = [stretches[0], stretches.at(-1)];
    const last = stretches.length > 1 ? end - 1 : start + Math.max(rows - 1, 0);
    const range = safeRange(Number(numberAt(start)), Number(numberAt(last)));
    const layout: Layout = range
      ? { kind: 'numbers', array: fitsInt32(range) ? 'Int32Array' : 'Float64Array', range }
      : { kind: 'words', width: 2 };
    let given = 0;
    const feed = {
      get drained() {
        return given >= rows;
      },
      async next(): Promise<Portion | undefined> {
        if (given >= rows) return undefined;
        const [from, to] = stretches[0];
        const portion = { first: numberAt(from), step, rows: Math.min(to - from, rows - given, PORTION_ROWS) };
        if (from + portion.rows < to) stretches[0] = [from + portion.rows, to];
        else stretches.shift();
        given += portion.rows;
        return { kind: 'numbers', ...portion };
      },
      close: async () => {},
    };
    return { layouts: wanted.map(() => layout), maxRows: rows, weight: rows, ordered: true, feed };
  }
}
