import type { Layout } from '../../runtime/columns/layout.ts';
import type { Portion, Reading, ScanRequest, Table } from '../../runtime/table.ts';
import { UINT64 } from '../../runtime/types/data-type.ts';
import { fitsInt32, safeRange } from '../../runtime/types/integers.ts';

const PORTION_ROWS = 2 ** 30;

/** An arithmetic sequence of UInt64. */
export class NumbersTable implements Table {
  readonly name: string;
  readonly fields = [{ name: 'number', type: UINT64 }];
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

  async read({ wanted, limit = Infinity }: ScanRequest): Promise<Reading> {
    const [first, step, rows] = [this.#first, this.#step, Math.min(this.#rows, limit)];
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
