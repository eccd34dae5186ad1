/** What the machine and V8 can hold, and a last line of defence against memory that no query is charged for. */
import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { fail } from '../../runtime/errors.ts';

/** V8 counts its young generation in the heap's limit, but what lasts cannot stay there. No call tells its size. */
const YOUNG_GENERATION = (Number.parseInt(process.versions.v8, 10) >= 13 ? 192 : 48) * 2 ** 20;
/** Milliseconds between two looks at the real figures. */
const WATCH_INTERVAL = 10;

let machineBytes: number | undefined;
let heapBytes: number | undefined;

/** The container's memory, if that is less. */
export function machineMemory(): number {
  machineBytes ??= Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return machineBytes;
}

/** For this thread. */
export function heapLimit(): number {
  if (heapBytes === undefined) {
    const limit = getHeapStatistics().heap_size_limit;
    heapBytes = Math.max(limit - YOUNG_GENERATION, limit / 4);
  }
  return heapBytes;
}

export function heapIsFull(): never {
  return fail(
    'MEMORY_LIMIT_EXCEEDED',
    'The query would fill the JavaScript heap, which --max-old-space-size sets, before it reaches max_memory_usage',
  );
}

let resident = { bytes: 0, at: -Infinity };

/** It takes a read of a file, so the queries of a thread share one look. */
function residentBytes(now: number): number {
  if (now - resident.at >= WATCH_INTERVAL) resident = { bytes: process.memoryUsage.rss(), at: now };
  return resident.bytes;
}

/** Use is measured from its lowest so far: it includes garbage, which a query must not be blamed for inheriting. */
class Gauge {
  #lowest = Infinity;

  /** Whether use has gone this share of the way to the ceiling. */
  passes(share: number, used: number, ceiling: number): boolean {
    this.#lowest = Math.min(this.#lowest, used);
    return used > this.#lowest && used - this.#lowest > (ceiling - this.#lowest) * share;
  }
}

/** Stops a query on its way to taking the process down. Each thread that works on the query has one. */
export class MemoryWatch {
  readonly #heap = new Gauge();
  readonly #process = new Gauge();
  #lookedAt = performance.now();

  check(now: number): void {
    if (now - this.#lookedAt < WATCH_INTERVAL) return;
    this.#lookedAt = now;
    // V8 collects at the latest halfway from what survived to its limit, so garbage alone does not get this far.
    if (this.#heap.passes(0.8, getHeapStatistics().used_heap_size, heapLimit())) heapIsFull();
    if (this.#process.passes(0.85, residentBytes(now), machineMemory() * 0.95))
      fail('MEMORY_LIMIT_EXCEEDED', "The process would use up the machine's memory, whatever max_memory_usage allows");
  }
}
