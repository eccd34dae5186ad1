import { fail } from './errors.ts';

/**
 * A claim that every thread can see the end of, without a message. Memory is held under a lease and
 * reused once it is released; a query runs under one and stops once it is. Plain data.
 */
export interface Lease {
  readonly slot: number;
  readonly serial: number;
}

const SLOTS = 65_536;

/** Each slot holds the serial number of its lease, or zero. The main thread alone writes it. */
let board: Int32Array | undefined;
const vacant: number[] = [];
let [used, serial] = [0, 0];

export function leaseBoard(): Int32Array {
  board ??= new Int32Array(new SharedArrayBuffer(SLOTS * 4));
  return board;
}

/** Makes a worker read the main thread's board. */
export function adoptLeaseBoard(shared: Int32Array): void {
  board = shared;
}

export function takeLease(): Lease {
  const slot = vacant.pop() ?? (used < SLOTS ? used++ : fail('MEMORY_LIMIT_EXCEEDED', 'Too many queries are running'));
  serial = (serial % 0x7fffffff) + 1;
  Atomics.store(leaseBoard(), slot, serial);
  return { slot, serial };
}

export function isHeld({ slot, serial }: Lease): boolean {
  return Atomics.load(leaseBoard(), slot) === serial;
}

export function release(lease: Lease): void {
  if (!isHeld(lease)) return;
  Atomics.store(leaseBoard(), lease.slot, 0);
  vacant.push(lease.slot);
}
