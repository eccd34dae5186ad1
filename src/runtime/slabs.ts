/**
 * This thread's stock of shared memory. Fresh memory costs a page fault for every 4 kB, and a shared buffer is freed
 * only when every thread has collected it. So slabs are cut from a few large buffers, and join again when they return:
 * what one kind of work has used serves the next, whatever sizes that needs.
 */

/** A stretch of a buffer. */
export interface Slab {
  readonly buffer: SharedArrayBuffer;
  readonly start: number;
  readonly end: number;
}

/** Sizes are multiples of this. */
const GRAIN = 1 << 16;
/** Buffers double from the one size to the other. A larger slab has a buffer to itself. */
const [FIRST_BUFFER, USUAL_BUFFER] = [1 << 22, 1 << 27];
/** What a thread keeps for reuse. */
const MOST_SPARE_BYTES = 2 ** 30;

class Stock {
  readonly buffer: SharedArrayBuffer;
  /** Nothing past this has been handed out yet, so it takes no memory. */
  reached = 0;
  free: number;
  /** The free stretches in order, none touching another. */
  readonly #gaps: { start: number; end: number }[];

  constructor(buffer: SharedArrayBuffer) {
    this.buffer = buffer;
    this.free = buffer.byteLength;
    this.#gaps = [{ start: 0, end: buffer.byteLength }];
  }

  get spare(): number {
    return this.free - (this.buffer.byteLength - this.reached);
  }

  /** The first that fits and ends by `limit`. */
  take(size: number, limit: number): Slab | undefined {
    const index = this.#gaps.findIndex(({ start, end }) => start + size <= Math.min(end, limit));
    if (index < 0) return undefined;
    const gap = this.#gaps[index];
    const slab = { buffer: this.buffer, start: gap.start, end: gap.start + size };
    if (slab.end === gap.end) this.#gaps.splice(index, 1);
    else gap.start = slab.end;
    this.free -= size;
    this.reached = Math.max(this.reached, slab.end);
    return slab;
  }

  putBack({ start, end }: Slab): void {
    const gaps = this.#gaps;
    const next = gaps.findLastIndex((gap) => gap.start < start) + 1;
    const [joinsBefore, joinsAfter] = [gaps[next - 1]?.end === start, gaps[next]?.start === end];
    const joined = { start: joinsBefore ? gaps[next - 1].start : start, end: joinsAfter ? gaps[next].end : end };
    gaps.splice(next - Number(joinsBefore), Number(joinsBefore) + Number(joinsAfter), joined);
    this.free += end - start;
  }
}

const stocks = new Map<SharedArrayBuffer, Stock>();
/** Buffers past those that are kept. The collector is in no hurry to free them, so they are reused until it does. */
let surplus: WeakRef<SharedArrayBuffer>[] = [];

function takeFromStock(size: number, limitOf: (stock: Stock) => number): Slab | undefined {
  for (const stock of stocks.values()) {
    const slab = stock.free >= size ? stock.take(size, limitOf(stock)) : undefined;
    if (slab) return slab;
  }
  return undefined;
}

function addStock(size: number): void {
  surplus = surplus.filter((held) => held.deref());
  const index = surplus.findIndex((held) => (held.deref()?.byteLength ?? 0) >= size);
  const reused = index < 0 ? undefined : surplus.splice(index, 1)[0].deref();
  const usual = Math.min(FIRST_BUFFER * 2 ** stocks.size, USUAL_BUFFER);
  const stock = new Stock(reused ?? new SharedArrayBuffer(Math.max(usual, 2 ** Math.ceil(Math.log2(size)))));
  if (reused) stock.reached = reused.byteLength;
  stocks.set(stock.buffer, stock);
}

/** `reclaim` puts back what is no longer needed. It is called before any fresh memory is touched. */
export function takeSlab(bytes: number, reclaim: () => void): Slab {
  const size = Math.ceil(bytes / GRAIN) * GRAIN;
  const takeUsed = () => takeFromStock(size, ({ reached }) => reached);
  const used = takeUsed();
  if (used) return used;
  reclaim();
  for (;;) {
    const slab = takeUsed() ?? takeFromStock(size, () => Infinity);
    if (slab) return slab;
    addStock(size);
  }
}

export function returnSlab(slab: Slab): void {
  const stock = stocks.get(slab.buffer);
  stock?.putBack(slab);
  if (stock?.free !== slab.buffer.byteLength) return;
  let spare = 0;
  for (const other of stocks.values()) spare += other.spare;
  if (spare <= MOST_SPARE_BYTES) return;
  stocks.delete(slab.buffer);
  surplus.push(new WeakRef(slab.buffer));
}
