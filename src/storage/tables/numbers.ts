import type { Layout } from '../../runtime/columns/layout.ts';
import type { Portion, Reading, RowsTest, ScanRequest, Table } from '../../runtime/table.ts';
import { UINT64 } from '../../runtime/types/data-type.ts';
import { fitsInt32, safeRange } from '../../runtime/types/integers.ts';

const PORTION_ROWS = 2 ** 30;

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

  /** The rows from the first that the test allows to the last, which may end an endless table. */
  #allowedBy(test: RowsTest): readonly [from: number, to: number] {
    const numberAt = (row: number) => this.#first + BigInt(row) * this.#step;
    if (numberAt(this.#rows - 1) >= 2n ** 64n) return [0, this.#rows];
    const mayHold = (from: number, to: number) =>
      test.mayHold(
        test.fields.map(() => [numberAt(from), numberAt(to - 1)]),
        [],
      );
    const from = firstWhere(0, this.#rows, (row) => mayHold(0, row + 1));
    return [from, firstWhere(from, this.#rows, (row) => !mayHold(row, this.#rows))];
  }

  async read({ wanted, limit = Infinity, test }: ScanRequest): Promise<Reading> {
    const [from, to] = test ? this.#allowedBy(test) : [0, this.#rows];
    const [first, step, rows] = [this.#first + BigInt(from) * this.#step, this.#step, Math.min(to - from, limit)];
    const range = safeRange(Number(first), Number(first + BigInt(Math.max(rows - 1, 0)) * step));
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
        const portion = { first: first + BigInt(given) * step, step, rows: Math.min(rows - given, PORTION_ROWS) };
        given += portion.rows;
        return { kind: 'numbers', ...portion };
      },
      close: async () => {},
    };
    return { layouts: wanted.map(() => layout), maxRows: rows, weight: rows, ordered: true, feed };
  }
}
