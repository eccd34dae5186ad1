/** Merging parts of one partition into one. */

import { Arena } from '../../runtime/arena.ts';
import { sliceColumn } from '../../runtime/columns/column.ts';
import { constantColumn } from '../../runtime/columns/constant.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type { EncodedChunk } from '../../storage/parts/encode-chunks.ts';
import type { Piece } from '../../storage/parts/encode-column.ts';
import type { Part, PartData, Pin, Segment } from '../../storage/parts/part.ts';
import type { StatementContext } from '../statements/context.ts';
import { segmentBytes } from './block-buffer.ts';
import type { Version } from './table.ts';
import { withSegments, writeInOrder, writePart } from './writing.ts';

/** One part of the rows that a query makes of the parts. It must give the stored columns, in the table's order. */
export async function collapse(
  context: StatementContext,
  version: Version,
  parts: readonly Part[],
  sql = version.merged ?? '',
): Promise<PartData | undefined> {
  const own = context.forKeys(version.definition);
  const root = await own.planOwn(sql, version.snapshotOf(parts), version.columns);
  return writeInOrder(context.execution, version, own.run(root));
}

/** The rows of a merge, as a query. */
export function mergedRows({ merged, sortKey, unexpired }: Version): string {
  const sql = merged ?? `SELECT * FROM source ${sortKey.length > 0 ? `ORDER BY ${sortKey.join(', ')}` : ''}`;
  return unexpired?.(sql) ?? sql;
}

/** Hands out a part's rows from the first on. */
class Cursor {
  readonly #segments: Segment[];
  #used = 0;

  constructor(segments: readonly Segment[]) {
    this.#segments = [...segments];
  }

  take(rows: number): { segment: Segment; from: number; to: number }[] {
    const taken = [];
    for (let left = rows; left > 0; ) {
      const [segment] = this.#segments;
      const [from, to] = [this.#used, Math.min(this.#used + left, segment.rows)];
      taken.push({ segment, from, to });
      left -= to - from;
      this.#used = to % segment.rows;
      if (to === segment.rows) this.#segments.shift();
    }
    return taken;
  }
}

/** For each row of the merged part in turn, the number of the part that it comes from. */
async function* origins(
  context: StatementContext,
  version: Version,
  parts: readonly Part[],
  where = '1',
): AsyncGenerator<ArrayLike<number>> {
  if (version.sortKey.length === 0) {
    for (const [index, { info }] of parts.entries()) {
      for (let left = info.rows; left > 0; left -= 65_536) yield new Int32Array(Math.min(left, 65_536)).fill(index);
    }
    return;
  }
  const own = context.forKeys(version.definition);
  const root = await own.planOwn(
    `SELECT toInt32(_part_index) FROM source WHERE ${where} ORDER BY ${version.sortKey.join(', ')}`,
    version.snapshotOf(parts),
  );
  for await (const {
    rows,
    columns: [column],
  } of own.run(root))
    if (column.kind === 'numbers') yield column.values.subarray(0, rows);
}

/** The rows in a merged segment: as many as the widest of the parts' rows allow. */
function rowsPerSegment(version: Version, segments: readonly Segment[], bytes: number): number {
  const widths = segments.map(
    ({ rows, chunks }) => [...chunks.values()].reduce((sum, chunk) => sum + chunk.plainBytes, 0) / rows,
  );
  return Math.max(1, Math.min(version.segmentRows, Math.floor(bytes / widths.reduce((a, b) => Math.max(a, b), 1))));
}

/**
 * Only the keys are sorted. Each part is in order and ties keep theirs, so every merged segment takes
 * the next rows of each part, and the columns are then interleaved one at a time, still encoded.
 */
async function interleave(
  context: StatementContext,
  version: Version,
  parts: readonly Part[],
): Promise<PartData | undefined> {
  const { execution } = context;
  const snapshot = version.snapshotOf(parts);
  const segments = await Promise.all(parts.map((part) => snapshot.segmentsOf(part)));
  const cursors = segments.map((list) => new Cursor(list));
  const total = parts.reduce((sum, { info }) => sum + info.rows, 0);
  const size = Math.min(total, rowsPerSegment(version, segments.flat(), segmentBytes(execution)));
  const lease = execution.lease();
  const order = new Arena(lease).allocate(Int32Array, size);

  const data = await writePart(version.store, async (writer) => {
    let filled = 0;
    const flush = async () => {
      const next = new Int32Array(parts.length + 1);
      for (let i = 0; i < filled; i++) next[order[i] + 1]++;
      const slices = cursors.flatMap((cursor, part) => cursor.take(next[part + 1]));
      for (let part = 1; part < parts.length; part++) next[part] += next[part - 1];
      let moved = false;
      for (let i = 0; i < filled; i++) {
        order[i] = next[order[i]]++;
        moved ||= order[i] !== i;
      }
      const fillers = new Arena(execution.lease());
      const piecesOf = async (index: number, pin: Pin) => {
        const { id, type } = version.columns[index];
        const pieces: Piece[] = [];
        for (const { segment, from, to } of slices) {
          const whole = await segment.chunks.get(id)?.values.load(pin);
          pieces.push({
            column: whole ? sliceColumn(whole, from, to) : constantColumn(type, defaultValue(type), to - from, fillers),
            rows: to - from,
          });
        }
        return pieces;
      };
      await withSegments(
        execution,
        version,
        { rows: filled, piecesOf, orders: moved ? [order.subarray(0, filled)] : undefined },
        ([segment]) => writer.add(segment),
      );
      execution.release(fillers.lease);
      for (const { segment, to } of slices)
        if (to === segment.rows) for (const { values } of segment.chunks.values()) values.unload?.();
      filled = 0;
    };
    for await (const numbers of origins(context, version, parts)) {
      for (let i = 0; i < numbers.length; i++) {
        order[filled++] = numbers[i];
        if (filled === size) await flush();
      }
    }
    if (filled > 0) await flush();
  });
  execution.release(lease);
  return data;
}

/** Whether each part's rows all come before the next one's, as they do when inserts follow the key. */
async function followOneAnother(context: StatementContext, version: Version, parts: readonly Part[]): Promise<boolean> {
  if (version.sortKey.length === 0 || parts.length === 1) return true;
  const ends = [0, ...new Set(parts.map(({ info }) => info.rows - 1))];
  let previous = 0;
  for await (const numbers of origins(context, version, parts, `_part_offset IN (${ends.join(', ')})`)) {
    for (let i = 0; i < numbers.length; previous = numbers[i++]) if (numbers[i] < previous) return false;
  }
  return true;
}

function concatenate(
  { execution }: StatementContext,
  { store, columns }: Version,
  segments: readonly Segment[],
): Promise<PartData | undefined> {
  return writePart(store, async (writer) => {
    for (const { rows, chunks } of segments) {
      const memory = new Arena(execution.lease());
      const copies = new Map<number, EncodedChunk>();
      for (const { id } of columns) {
        await execution.breathe();
        const chunk = chunks.get(id);
        if (chunk)
          copies.set(id, {
            ...chunk,
            values: await chunk.values.read(memory),
            bounds: await chunk.bounds?.read(memory),
          });
      }
      await writer.add({ rows, chunks: copies });
      execution.release(memory.lease);
    }
  });
}

export async function mergeParts(
  context: StatementContext,
  version: Version,
  parts: readonly Part[],
): Promise<PartData | undefined> {
  if (version.merged !== undefined || version.unexpired) return collapse(context, version, parts, mergedRows(version));
  const snapshot = version.snapshotOf(parts);
  const segments = (await Promise.all(parts.map((part) => snapshot.segmentsOf(part)))).flat();
  const full = rowsPerSegment(version, segments, segmentBytes(context.execution));
  // Segments that are large enough, and stay in their order, need not be encoded again.
  const fit = segments.every(({ rows }, i) => rows <= full * 2 && (rows >= full / 2 || i === segments.length - 1));
  return fit && (await followOneAnother(context, version, parts))
    ? concatenate(context, version, segments)
    : interleave(context, version, parts);
}
