/**
 * Shared memory for the span of a lease. Fresh memory costs a page fault for every 4 kB, and a shared
 * buffer is freed only when every thread has collected it, so each thread keeps a few large slabs and reuses them.
 */
import { isHeld, type Lease, recharge } from './lease.ts';
import { type ArrayClass, Memory, type NumberArray, paddedSize } from './memory.ts';

const LEAST_SLAB = 1 << 18;
/** An arena's slabs double up to this size. A larger array gets a slab to itself. */
const USUAL_SLAB = 1 << 24;
/** What a thread keeps for reuse. */
const MOST_SPARE_BYTES = 2 ** 30;
/** A lease is charged for what is handed out, in steps of this size. The rest of a fresh slab takes no memory. */
const CHARGE_STEP = 1 << 15;

const spare = new Map<number, SharedArrayBuffer[]>();
/** Slabs past those that are kept. The collector is in no hurry to free them, so they are reused until it does. */
const surplus = new Map<number, WeakRef<SharedArrayBuffer>[]>();
let spareBytes = 0;
let arenas: Arena[] = [];

function takeSlab(size: number): SharedArrayBuffer {
  if (!spare.get(size)?.length) reclaimArenas();
  const slab = spare.get(size)?.pop();
  if (!slab) return takeSurplus(size) ?? new SharedArrayBuffer(size);
  spareBytes -= size;
  return slab;
}

function takeSurplus(size: number): SharedArrayBuffer | undefined {
  const slabs = surplus.get(size) ?? [];
  while (slabs.length > 0) {
    const slab = slabs.pop()?.deref();
    if (slab) return slab;
  }
  return undefined;
}

function shelve<Item>(shelves: Map<number, Item[]>, size: number, item: Item): void {
  if (!shelves.get(size)?.push(item)) shelves.set(size, [item]);
}

function returnSlab(slab: SharedArrayBuffer): void {
  const size = slab.byteLength;
  if (spareBytes + size > MOST_SPARE_BYTES) shelve(surplus, size, new WeakRef(slab));
  else {
    spareBytes += size;
    shelve(spare, size, slab);
  }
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
  /** What has been handed out since the last reset. */
  bytes = 0;
  #charged = 0;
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
    if (this.bytes + bytes > this.#charged) this.#charge(Math.ceil((this.bytes + bytes) / CHARGE_STEP) * CHARGE_STEP);
    this.bytes += bytes;
    if (bytes > USUAL_SLAB / 4) return new type(this.#addSlab(bytes), 0, length);
    if (!this.#current || this.#used + bytes > this.#current.byteLength) {
      const doubled = Math.min((this.#current?.byteLength ?? 0) * 2, USUAL_SLAB);
      this.#current = this.#addSlab(Math.max(bytes, doubled));
      this.#used = 0;
    }
    this.#used += bytes;
    return new type(this.#current, this.#used - bytes, length);
  }

  override get inUse(): boolean {
    return isHeld(this.lease);
  }

  /** Gives up everything allocated so far. */
  reset(): void {
    for (const slab of this.#slabs) returnSlab(slab);
    this.#slabs = [];
    this.#current = undefined;
    this.bytes = 0;
    this.#charge(0);
  }

  #charge(bytes: number): void {
    recharge(this.lease, this.#charged, bytes);
    this.#charged = bytes;
  }

  #addSlab(bytes: number): SharedArrayBuffer {
    const slab = takeSlab(2 ** Math.ceil(Math.log2(Math.max(bytes, LEAST_SLAB))));
    this.#slabs.push(slab);
    if (!this.#listed) arenas.push(this);
    this.#listed = true;
    return slab;
  }
}
