/** Shared memory for the span of a lease. */
import { isHeld, type Lease, recharge } from './lease.ts';
import { type ArrayClass, Memory, type NumberArray, paddedSize } from './memory.ts';
import { returnSlab, type Slab, takeSlab } from './slabs.ts';

const LEAST_SLAB = 1 << 18;
/** An arena's slabs double up to this size. An array that would take much of one gets a slab to itself. */
const USUAL_SLAB = 1 << 23;
/** A lease is charged for what is handed out, in steps of this size. The rest of a fresh slab takes no memory. */
const CHARGE_STEP = 1 << 15;

let arenas: Arena[] = [];

/** Takes back the slabs of this thread's arenas whose leases have ended. */
function reclaimArenas(): void {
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
  #slabs: Slab[] = [];
  #current: Slab | undefined;
  /** Where the next array goes, in the current slab's buffer. */
  #next = 0;
  #listed = false;

  constructor(lease: Lease) {
    super();
    this.lease = lease;
  }

  allocate<T extends NumberArray>(type: ArrayClass<T>, length: number): T {
    const bytes = paddedSize(type, length);
    if (this.bytes + bytes > this.#charged) this.#charge(Math.ceil((this.bytes + bytes) / CHARGE_STEP) * CHARGE_STEP);
    this.bytes += bytes;
    let slab = this.#current;
    if (!slab || this.#next + bytes > slab.end) {
      const doubled = slab ? Math.min((slab.end - slab.start) * 2, USUAL_SLAB) : LEAST_SLAB;
      const isLarge = bytes > doubled / 2;
      slab = this.#addSlab(isLarge ? bytes : doubled);
      if (isLarge) return new type(slab.buffer, slab.start, length);
      [this.#current, this.#next] = [slab, slab.start];
    }
    this.#next += bytes;
    return new type(slab.buffer, this.#next - bytes, length);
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

  #addSlab(bytes: number): Slab {
    const slab = takeSlab(bytes, reclaimArenas);
    this.#slabs.push(slab);
    if (!this.#listed) arenas.push(this);
    this.#listed = true;
    return slab;
  }
}
