import { type Block, blockBytes } from '../../runtime/columns/column.ts';
import { commonLayout } from '../../runtime/columns/conform.ts';
import { plainLayout } from '../../runtime/columns/layout.ts';
import { feedOf, type Reading, type ScanRequest, type Table } from '../../runtime/table.ts';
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
