/**
 * Shared memory for the span of a lease. Fresh memory costs a page fault for every 4 kB, and a shared
 * buffer is freed only when every thread has collected it, so each thread keeps a few large slabs and reuses them.
 */
import { isHeld, type Lease } from './lease.ts';
import { type ArrayClass, Memory, type NumberArray, paddedSize } from './memory.ts';

const LEAST_SLAB = 1 << 18;
/** An arena's slabs double up to this size. A larger array gets a slab to itself. */
const USUAL_SLAB = 1 << 24;
/** What a thread keeps for reuse. */
const MOST_SPARE_BYTES = 2 ** 30;

const spare = new Map<number, SharedArrayBuffer[]>();
let spareBytes = 0;
let arenas: Arena[] = [];

function takeSlab(size: number): SharedArrayBuffer {
  if (!spare.get(size)?.length) reclaimArenas();
  const slab = spare.get(size)?.pop();
  if (!slab) return new SharedArrayBuffer(size);
  spareBytes -= size;
  return slab;
}

function returnSlab(slab: SharedArrayBuffer): void {
  const size = slab.byteLength;
  if (spareBytes + size > MOST_SPARE_BYTES) return;
  spareBytes += size;
  const slabs = spare.get(size) ?? [];
  slabs.push(slab);
  spare.set(size, slabs);
}

/** Takes back the slabs of this thread's arenas whose leases have ended. */
export function reclaimArenas(): void {
  arenas = arenas.filter((arena) => {
    const held = isHeld(arena.lease);
    if (!held) arena.reset();
    return held;
  });
}

export class Arena extends Memory {
  readonly lease: Lease;
  #slabs: SharedArrayBuffer[] = [];
  #current: SharedArrayBuffer | undefined;
  #used = 0;
  #listed = false;

  constructor(lease: Lease) {
    super();
    this.lease = lease;
  }

  allocate<T extends NumberArray>(type: ArrayClass<T>, length: number): T {
    const bytes = paddedSize(type, length);
    if (bytes > USUAL_SLAB / 4) return new type(this.#addSlab(bytes), 0, length);
    if (!this.#current || this.#used + bytes > this.#current.byteLength) {
      const doubled = Math.min((this.#current?.byteLength ?? 0) * 2, USUAL_SLAB);
      this.#current = this.#addSlab(Math.max(bytes, doubled));
      this.#used = 0;
    }
    this.#used += bytes;
    return new type(this.#current, this.#used - bytes, length);
  }

  /** Gives up everything allocated so far. */
  reset(): void {
    for (const slab of this.#slabs) returnSlab(slab);
    this.#slabs = [];
    this.#current = undefined;
  }

  #addSlab(bytes: number): SharedArrayBuffer {
    const slab = takeSlab(2 ** Math.ceil(Math.log2(Math.max(bytes, LEAST_SLAB))));
    this.#slabs.push(slab);
    if (!this.#listed) arenas.push(this);
    this.#listed = true;
    return slab;
  }
}
