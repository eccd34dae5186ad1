import { fail } from './errors.ts';

/**
 * A claim that every thread can see the end of, without a message. Memory is held under a lease and
 * reused once it is released; a query runs under one and stops once it is. Plain data.
 */
export interface Lease {
  readonly slot: number;
  readonly serial: number;
  /** The lease whose total and limit this one's memory counts towards, if not its own. */
  readonly account?: Lease;
}

const SLOTS = 65_536;

/**
 * The words of a slot. The main thread alone writes the serial number of its lease, or zero, and the limit.
 * Any thread adds to what the lease has been charged, and to the total of an account. Sizes are in units.
 */
const [SERIAL, LIMIT, CHARGED, TOTAL] = [0, 1, 2, 3];
const WORDS = 4;
const UNIT = 1024;
const MOST_UNITS = 0x7fffffff;

let board: Int32Array | undefined;
const vacant: number[] = [];
let [used, serial] = [0, 0];

export function leaseBoard(): Int32Array {
  board ??= new Int32Array(new SharedArrayBuffer(SLOTS * WORDS * 4));
  return board;
}

/** Makes a worker read the main thread's board. */
export function adoptLeaseBoard(shared: Int32Array): void {
  board = shared;
}

const read = ({ slot }: Lease, word: number): number => Atomics.load(leaseBoard(), slot * WORDS + word);
const write = ({ slot }: Lease, word: number, value: number) => Atomics.store(leaseBoard(), slot * WORDS + word, value);
const add = ({ slot }: Lease, word: number, value: number) => Atomics.add(leaseBoard(), slot * WORDS + word, value);

export function takeLease(account?: Lease): Lease {
  const slot = vacant.pop() ?? (used < SLOTS ? used++ : fail('MEMORY_LIMIT_EXCEEDED', 'Too many queries are running'));
  serial = (serial % 0x7fffffff) + 1;
  const lease = { slot, serial, account };
  write(lease, LIMIT, MOST_UNITS);
  write(lease, CHARGED, 0);
  write(lease, TOTAL, 0);
  write(lease, SERIAL, serial);
  return lease;
}

export function isHeld(lease: Lease): boolean {
  return read(lease, SERIAL) === lease.serial;
}

/** Its account is credited at once, though threads take their slabs back only when they need them. */
export function release(lease: Lease): void {
  if (!isHeld(lease)) return;
  write(lease, SERIAL, 0);
  if (lease.account && isHeld(lease.account)) add(lease.account, TOTAL, -read(lease, CHARGED));
  vacant.push(lease.slot);
}

export function limitAccount(account: Lease, bytes: number): void {
  write(account, LIMIT, Math.min(Math.ceil(bytes / UNIT), MOST_UNITS));
}

/** The bytes charged to the lease's account, by all threads. */
export function accountTotal(lease: Lease): number {
  return read(lease.account ?? lease, TOTAL) * UNIT;
}

function mebibytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(2)} MiB`;
}

/** Notes that something held under the lease changes its size. Fails, and notes nothing, if that passes the limit. */
export function recharge(lease: Lease, bytesBefore: number, bytesAfter: number): void {
  const units = Math.ceil(bytesAfter / UNIT) - Math.ceil(bytesBefore / UNIT);
  if (units === 0 || !isHeld(lease)) return;
  const account = lease.account ?? lease;
  const [total, limit] = [read(account, TOTAL) + units, read(account, LIMIT)];
  if (units > 0 && total > limit) {
    fail(
      'MEMORY_LIMIT_EXCEEDED',
      `The query would use ${mebibytes(total * UNIT)}, and max_memory_usage allows ${mebibytes(limit * UNIT)}`,
    );
  }
  add(account, TOTAL, units);
  add(lease, CHARGED, units);
}
