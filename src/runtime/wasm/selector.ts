import { ARRAY_CLASSES, type ArrayClass, kindOfArray, type NumberArray } from '../memory.ts';
import { BATCH_ROWS } from '../pipeline.ts';
import {
  type Bytes,
  get,
  I32,
  i32,
  instantiate,
  type KernelInstance,
  lanes,
  repeat,
  set,
  V128,
  when,
} from './assembler.ts';
import { listBits } from './list-bits.ts';

/** Where the values, a bit for each, and the positions lie in the kernel's memory. */
const [VALUES, BITS, POSITIONS] = [0, BATCH_ROWS * 4, BATCH_ROWS * 5];
/** The kernel takes the width of the values to test, or this to list the rows that are left. */
const LIST = 0;

function kernel(): Bytes[] {
  const [width, rows, least, span, flip, row, bits, out, next, allLeast, allSpan] = Array(11).keys();
  const word = i32.shiftRight(get(row), i32.of(3));
  const eachWord = (...body: Bytes[]) =>
    repeat([...body, set(row, i32.add(get(row), i32.of(32)))], i32.less(get(row), get(rows)));
  const test = (size: 1 | 2 | 4) => {
    const { load, splat, subtract, atMost, topBits } = lanes(size);
    // A value below the least wraps to one above the span.
    const within = (i: number) =>
      topBits(
        atMost(
          subtract(load(i32.shiftLeft(get(row), i32.of(size >> 1)), VALUES + i * 16), get(allLeast)),
          get(allSpan),
        ),
      );
    const all = Array.from({ length: size * 2 }, (_, i) => i32.shiftLeft(within(i), i32.of((i * 16) / size))).reduce(
      (a, b) => i32.or(a, b),
    );
    const narrow = i32.store(word, BITS, i32.and(i32.load(word, BITS), i32.xor(all, get(flip))));
    return when(i32.equal(get(width), i32.of(size)), [
      set(allLeast, splat(get(least))),
      set(allSpan, splat(get(span))),
      eachWord(narrow),
    ]);
  };
  const list = eachWord(
    set(bits, i32.load(word, BITS)),
    when(get(bits), listBits({ bits, out, next }, POSITIONS, i32.add(get(least), get(row)))),
  );
  return [test(1), test(2), test(4), when(i32.equal(get(width), i32.of(LIST)), [list]), get(out)];
}

export const vectorKernel = (): KernelInstance | undefined =>
  instantiate({ parameters: 5, locals: [I32, I32, I32, I32, V128, V128], body: kernel(), pages: 1 });

/** The same without WebAssembly. */
export function plainKernel(): KernelInstance {
  const memory = new ArrayBuffer(1 << 16);
  const [bits, positions] = [new Int32Array(memory, BITS), new Int32Array(memory, POSITIONS)];
  const run = (width: number, rows: number, least: number, span: number, flip: number) => {
    const values = new (width === 1 ? Uint8Array : width === 2 ? Uint16Array : Uint32Array)(memory, VALUES);
    let count = 0;
    for (let row = 0; row < rows; row++) {
      if (width === LIST && (bits[row >> 5] >> row) & 1) positions[count++] = least + row;
      const distance = ((values[row] - least) & (2 ** (width * 8) - 1)) >>> 0;
      if (width !== LIST && distance <= span >>> 0 === (flip !== 0)) bits[row >> 5] &= ~(1 << row);
    }
    return count * 4;
  };
  return { memory, run };
}

/** Finds the rows of a batch whose integers lie in some ranges, many at a time. A thread needs only one. */
export class Selector {
  readonly positions: Int32Array;
  readonly #run: KernelInstance['run'];
  readonly #bits: Int32Array;
  readonly #stages = new Map<string, NumberArray>();
  #from = 0;
  #rows = 0;

  constructor({ memory, run }: KernelInstance = vectorKernel() ?? plainKernel()) {
    this.#run = run;
    this.#bits = new Int32Array(memory, BITS, BATCH_ROWS / 32 + 1);
    this.positions = new Int32Array(memory, POSITIONS, BATCH_ROWS);
    for (const [kind, array] of Object.entries(ARRAY_CLASSES))
      this.#stages.set(kind, new (array as ArrayClass)(memory, VALUES, BATCH_ROWS));
  }

  begin(from: number, to: number): void {
    this.#from = from;
    this.#rows = to - from;
    this.#bits.fill(-1, 0, this.#rows >> 5);
    this.#bits[this.#rows >> 5] = ~(-1 << this.#rows);
  }

  /** Keeps the rows whose value is between two that the array could hold or, with `outside`, is not. */
  narrow(values: NumberArray, least: number, greatest: number, outside: number): void {
    this.#stages.get(kindOfArray(values))?.set(values.subarray(this.#from, this.#from + this.#rows));
    this.#run(values.BYTES_PER_ELEMENT, this.#rows, least | 0, (greatest - least) | 0, -outside | 0);
  }

  /** Lists the rows that are left in `positions`, and gives their number. */
  finish(): number {
    return this.#run(LIST, this.#rows, this.#from, 0, 0) >> 2;
  }
}
