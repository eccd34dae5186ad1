import type { RecordRun } from './records.ts';

/** Orders two records, given by their first words. No two are equal. */
export type Compare<Lane> = (lane: Lane, a: RecordRun, aBase: number, b: RecordRun, bBase: number) => number;

/** Some sorted records of a run in memory, from one first word up to another. */
export interface Stretch {
  readonly run: RecordRun;
  base: number;
  readonly end: number;
}

function siftDown<Lane>(lane: Lane, heap: Stretch[], start: number, compare: Compare<Lane>): void {
  const moving = heap[start];
  let at = start;
  for (let child = at * 2 + 1; child < heap.length; child = at * 2 + 1) {
    let least = heap[child];
    if (child + 1 < heap.length) {
      const sibling = heap[child + 1];
      if (compare(lane, sibling.run, sibling.base, least.run, least.base) < 0) {
        least = sibling;
        child++;
      }
    }
    if (compare(lane, least.run, least.base, moving.run, moving.base) >= 0) break;
    heap[at] = least;
    heap[child] = moving;
    at = child;
  }
}

/** Gives the first `count` records of the stretches to the sink, in order. */
export function mergeStretches<Lane>(
  lane: Lane,
  stretches: readonly Stretch[],
  count: number,
  compare: Compare<Lane>,
  sink: { readonly stride: number; add(run: RecordRun, index: number): void },
): void {
  const { stride } = sink;
  const heap = stretches.filter(({ base, end }) => base < end);
  for (let i = heap.length >> 1; i >= 0; i--) siftDown(lane, heap, i, compare);
  for (let given = 0; given < count; given++) {
    const least = heap[0];
    sink.add(least.run, least.base / stride);
    least.base += stride;
    if (least.base === least.end) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    }
    siftDown(lane, heap, 0, compare);
  }
}
