import { type Block, blockBytes } from '../../runtime/columns/column.ts';
import { commonLayout } from '../../runtime/columns/conform.ts';
import { type Layout, plainLayout } from '../../runtime/columns/layout.ts';
import { type ColumnStatistics, feedOf, type Reading, type ScanRequest, type Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { MAX_PART_BYTES, type Part, type PartWriter } from '../parts/part.ts';

/** ENGINE = Memory: a list of immutable parts, in the order of their inserts. */
export class MemoryTable implements Table {
  readonly name: string;
  readonly fields: readonly Field[];
  #parts: readonly Part[] = [];
  /** Changes of the list follow one another. */
  #changing: Promise<unknown> = Promise.resolve();

  constructor(name: string, fields: readonly Field[]) {
    this.name = name;
    this.fields = fields;
  }

  async read({ wanted }: ScanRequest): Promise<Reading> {
    const parts = this.#parts;
    const layouts = wanted.map((field) =>
      parts.length === 0
        ? plainLayout(this.fields[field].type)
        : parts.map((part) => part.layouts[field]).reduce(commonLayout),
    );
    const blocks: Block[] = parts.map(({ rows, columns }) => ({
      rows,
      columns: wanted.map((field) => columns[field]),
    }));
    const rows = parts.reduce((sum, part) => sum + part.rows, 0);
    return { layouts, maxRows: rows, weight: rows, ordered: false, feed: feedOf([{ kind: 'blocks', blocks }]) };
  }

  statistics(fields: readonly number[]) {
    const parts = this.#parts;
    const rows = parts.reduce((sum, part) => sum + part.rows, 0);
    const largest = parts.reduce<Part | undefined>(
      (most, part) => (most && most.rows >= part.rows ? most : part),
      undefined,
    );
    return { rows, columns: largest && fields.map((field) => statisticsFrom(largest.layouts[field], rows)) };
  }

  /** Adds all the parts or, on an error, none. Small ones are merged, so that many inserts leave few parts. */
  append(added: readonly Part[], write: PartWriter): Promise<void> {
    return this.#change(async (before) => {
      const parts = [...before, ...added];
      const first = firstToMerge(parts);
      return first >= parts.length - 1 ? parts : [...parts.slice(0, first), await write(parts.slice(first))];
    });
  }

  truncate(): Promise<void> {
    return this.#change(async () => []);
  }

  #change(change: (parts: readonly Part[]) => Promise<readonly Part[]>): Promise<void> {
    const changed = this.#changing.then(async () => {
      this.#parts = await change(this.#parts);
    });
    this.#changing = changed.catch(() => {});
    return changed;
  }
}

function statisticsFrom(layout: Layout, tableRows: number): ColumnStatistics {
  if (layout.kind === 'nullable') return statisticsFrom(layout.inner, tableRows);
  const range = layout.kind === 'numbers' ? layout.range : undefined;
  const values = range ? range.max - range.min + 1 : layout.kind === 'dictionary' ? layout.shared?.size : undefined;
  return { tableRows, distinct: Math.min(values ?? tableRows, tableRows), range };
}

/** A part is merged with those after it once they have half its rows, so a row is rewritten a logarithmic number of times. */
function firstToMerge(parts: readonly Part[]): number {
  let [first, rows, bytes] = [parts.length, 0, 0];
  for (; first > 0; first--) {
    const part = parts[first - 1];
    bytes += blockBytes(part) + part.dictionaryBytes;
    if (rows > 0 && (part.rows > rows * 2 || bytes > MAX_PART_BYTES)) break;
    rows += part.rows;
  }
  return first;
}
