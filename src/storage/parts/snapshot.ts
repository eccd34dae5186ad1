/** Some parts as a table. */

import { encodeUtf8 } from '../../runtime/bytes.ts';
import { type Block, type Column, sliceColumn } from '../../runtime/columns/column.ts';
import { commonLayout } from '../../runtime/columns/conform.ts';
import { constantColumn, constantLayout } from '../../runtime/columns/constant.ts';
import { type Layout, layoutForRange, plainLayout } from '../../runtime/columns/layout.ts';
import { fail } from '../../runtime/errors.ts';
import { kindOfArray, type Memory } from '../../runtime/memory.ts';
import type { ColumnStatistics, Feed, Reading, ScanRequest, Table } from '../../runtime/table.ts';
import { type Field, lowCardinality, STRING, UINT64 } from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { entriesIn, type ImageShape, layoutOfImage } from './image.ts';
import { fromStored, type Part, type Pin, partName, type Segment } from './part.ts';
import { type Stretch, stretchesIn } from './pruning.ts';
import { summaryTable } from './summary.ts';
import type { Unions } from './unions.ts';

export interface StoredColumn extends Field {
  /** Its number in the parts, which a rename keeps and a change of type does not. */
  readonly id: number;
}

export interface SnapshotSetup {
  readonly name: string;
  readonly columns: readonly StoredColumn[];
  /** The caller holds them for as long as they may be read. */
  readonly parts: readonly Part[];
  /** The most bytes to load for one portion. */
  portionBytes(): number;
  /** Whether it has the virtual columns that tell of parts. */
  readonly showsParts: boolean;
  readonly unions?: Unions;
}

/** The rows to read of one segment. */
interface Selected {
  readonly part: Part;
  readonly partIndex: number;
  /** The number of its first row in the part. */
  readonly first: number;
  readonly segment: Segment;
  readonly stretches: readonly Stretch[];
}

const LABEL = lowCardinality(STRING);

const CONSTANTS: readonly (Field & { of(selected: Pick<Selected, 'part' | 'partIndex'>): Value })[] = [
  { name: '_part', type: LABEL, of: ({ part }) => encodeUtf8(partName(part.info)) },
  { name: '_partition_id', type: LABEL, of: ({ part }) => part.info.partitionId },
  { name: '_part_index', type: UINT64, of: ({ partIndex }) => BigInt(partIndex) },
];
const OFFSET: Field = { name: '_part_offset', type: UINT64 };

function counting(first: number, step: number, rows: number, memory: Memory): Column {
  const values = memory.allocate(Float64Array, rows);
  for (let row = 0; row < rows; row++) values[row] = first + row * step;
  return { kind: 'numbers', values };
}

function statisticsFrom(shapes: readonly ImageShape[], tableRows: number): ColumnStatistics {
  const inner = shapes.map((shape) => (shape.kind === 'nullable' ? shape.inner : shape));
  const layout = inner.length > 0 ? inner.map((shape) => layoutOfImage(shape)).reduce(commonLayout) : undefined;
  const range = layout?.kind === 'numbers' ? layout.range : undefined;
  const entries = inner.map((shape) => (shape.kind === 'dictionary' ? entriesIn(shape) : tableRows));
  return {
    tableRows,
    range,
    distinct: Math.min(range ? range.max - range.min + 1 : Math.max(...entries, 1), tableRows),
  };
}

function layoutOfUnion(column: Column): Layout {
  if (column.kind === 'nullable') return { kind: 'nullable', inner: layoutOfUnion(column.inner) };
  if (column.kind !== 'dictionary') return fail('LOGICAL_ERROR', 'A union has a dictionary');
  return { kind: 'dictionary', array: kindOfArray(column.codes), shared: column.dictionary };
}

export class Snapshot implements Table {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly prunes = true;
  readonly #setup: SnapshotSetup;

  constructor(setup: SnapshotSetup) {
    this.#setup = setup;
    this.name = setup.name;
    const virtual = setup.showsParts
      ? [...CONSTANTS, OFFSET].filter(({ name }) => !setup.columns.some((column) => column.name === name))
      : [];
    this.fields = [...setup.columns, ...virtual.map(({ name, type }) => ({ name, type, hidden: true }))];
  }

  segmentsOf({ info, data }: Part): readonly Segment[] | Promise<readonly Segment[]> {
    return data.segments(`Part ${partName(info)} of table ${this.name}`);
  }

  /** From the parts whose footers have been read. */
  statistics(fields: readonly number[]) {
    const { parts } = this.#setup;
    const rows = parts.reduce((sum, { info }) => sum + info.rows, 0);
    const segments = parts.flatMap((part) => {
      const known = this.segmentsOf(part);
      if (!(known instanceof Promise)) return known;
      // A damaged footer is reported by the read that needs it.
      known.catch(() => {});
      return [];
    });
    const shapesOf = (field: number) =>
      segments.flatMap(({ chunks }) => chunks.get(this.#setup.columns[field]?.id)?.values.shape ?? []);
    return { rows, columns: fields.map((field) => statisticsFrom(shapesOf(field), rows)) };
  }

  summary(fields: readonly number[]): Table {
    const { columns, parts } = this.#setup;
    return summaryTable(
      this.name,
      fields.map((field) => columns[field]),
      async () => (await allSettled(parts.map((part) => this.segmentsOf(part)))).flat(),
    );
  }

  async read(request: ScanRequest): Promise<Reading> {
    const { parts } = this.#setup;
    let open = true;
    const close = async () => {
      open = false;
    };
    try {
      const pin = () => open;
      const selected = await this.#select(parts, request, pin);
      const rows = selected.flatMap(({ stretches }) => stretches).reduce((sum, [from, to]) => sum + to - from, 0);
      const wholes = await allSettled(request.wanted.map((field) => this.#wholeOf(field, selected, pin)));
      const layouts = request.wanted.map((field, i) => this.#layoutOf(field, selected, wholes[i]));
      return {
        layouts,
        maxRows: rows,
        weight: rows,
        ordered: false,
        feed: this.#feedOf(selected, request.wanted, wholes, close),
      };
    } catch (error) {
      await close();
      throw error;
    }
  }

  async #select(
    parts: readonly Part[],
    { test, limit = Infinity, roundsUp }: ScanRequest,
    pin: Pin,
  ): Promise<Selected[]> {
    const selected: Selected[] = [];
    const tested = test?.fields.map((field) => this.#setup.columns[field] ?? { ...this.fields[field], id: -1 }) ?? [];
    let rows = 0;
    for (const [partIndex, part] of parts.entries()) {
      const partition = test ? part.info.partition.map(fromStored) : [];
      const known = tested.map(({ name, hidden }) => {
        const value = hidden
          ? CONSTANTS.find((constant) => constant.name === name)?.of({ part, partIndex })
          : undefined;
        return value === undefined ? undefined : ([value, value] as const);
      });
      if (rows >= limit || (test && !test.mayHold(known, partition))) continue;
      let first = 0;
      for (const segment of await this.segmentsOf(part)) {
        const stretches = test
          ? await stretchesIn(segment, partition, test, tested, pin)
          : [[0, roundsUp ? segment.rows : Math.min(segment.rows, limit - rows)] as const];
        if (stretches.length > 0 && rows < limit) selected.push({ part, partIndex, first, segment, stretches });
        first += segment.rows;
        if (!test) rows += segment.rows;
      }
    }
    return selected;
  }

  /** The field on all rows of the selected segments, if one column with one dictionary can serve the whole scan. */
  #wholeOf(field: number, selected: readonly Selected[], pin: Pin): Column | undefined | Promise<Column> {
    const { columns, unions } = this.#setup;
    const chunks = selected.flatMap(({ segment: { chunks: all, rows } }) => {
      const image = all.get(columns[field]?.id)?.values;
      return image ? [{ image, rows }] : [];
    });
    if (chunks.length < selected.length) return undefined;
    return chunks.length === 1 ? chunks[0].image.load(pin) : unions?.of(chunks, pin);
  }

  #layoutOf(field: number, selected: readonly Selected[], whole: Column | undefined): Layout {
    const { type, hidden } = this.fields[field];
    if (hidden) return type === UINT64 ? layoutForRange({ min: 0, max: 2 ** 52 }) : constantLayout(type);
    const images = selected.map(({ segment }) => segment.chunks.get(this.#setup.columns[field].id)?.values);
    if (whole) return images.length === 1 && images[0] ? layoutOfImage(images[0].shape, whole) : layoutOfUnion(whole);
    if (images.length === 0) return plainLayout(type);
    return images.map((image) => (image ? layoutOfImage(image.shape) : constantLayout(type))).reduce(commonLayout);
  }

  #load(field: number, selected: Selected, memory: Memory): Column | Promise<Column> {
    const { name, type, hidden } = this.fields[field];
    const { rows, chunks } = selected.segment;
    if (!hidden)
      return (
        chunks.get(this.#setup.columns[field].id)?.values.load(() => memory.inUse) ??
        constantColumn(type, defaultValue(type), rows, memory)
      );
    const value = CONSTANTS.find((constant) => constant.name === name)?.of(selected);
    if (value === undefined) return counting(selected.first, 1, rows, memory);
    return typeof value === 'bigint'
      ? counting(Number(value), 0, rows, memory)
      : constantColumn(type, value, rows, memory);
  }

  #feedOf(
    selected: readonly Selected[],
    wanted: readonly number[],
    wholes: readonly (Column | undefined)[],
    close: () => Promise<void>,
  ): Feed {
    const bytesOf = ({ segment }: Selected) =>
      wanted.reduce(
        (sum, field) => sum + (segment.chunks.get(this.#setup.columns[field]?.id)?.values.bytes ?? segment.rows * 8),
        0,
      );
    let [taken, passed] = [0, 0];
    return {
      get drained() {
        return taken === selected.length;
      },
      next: async (memory) => {
        const first = taken;
        for (
          let bytes = 0;
          taken < selected.length &&
          (taken === first || bytes + bytesOf(selected[taken]) <= this.#setup.portionBytes());
        )
          bytes += bytesOf(selected[taken++]);
        if (taken === first) return undefined;
        const blocks: Block[] = [];
        for (const piece of selected.slice(first, taken)) {
          const [start, end] = [passed, passed + piece.segment.rows];
          passed = end;
          const columns = await allSettled(
            wanted.map((field, i) =>
              wholes[i] ? sliceColumn(wholes[i], start, end) : this.#load(field, piece, memory),
            ),
          );
          for (const [from, to] of piece.stretches)
            blocks.push({ rows: to - from, columns: columns.map((column) => sliceColumn(column, from, to)) });
        }
        return { kind: 'blocks', blocks };
      },
      close,
    };
  }
}

/** Like Promise.all, but a failure waits for the rest, so that no read outlasts its scan. */
async function allSettled<Item>(items: readonly (Item | Promise<Item>)[]): Promise<Item[]> {
  if (items.some((item) => item instanceof Promise)) await Promise.allSettled(items);
  return Promise.all(items);
}
