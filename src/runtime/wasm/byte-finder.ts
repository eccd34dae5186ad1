import { type Bytes, get, I32, i32, instantiate, type KernelInstance, lanes, repeat, set, V128 } from './assembler.ts';
import { listBits } from './list-bits.ts';

export const WINDOW = 1 << 13;
const STRIDE = 32;

/** Lists where any of three bytes lie in a window of some text. */
export interface ByteFinder {
  /** A copy of the window. */
  readonly text: Uint8Array;
  readonly positions: Int32Array;
  /** Moves the window to `first`, and gives the number of positions, which count from there. */
  find(bytes: Uint8Array, first: number, a: number, b: number, c: number): number;
}

function kernel(): Bytes[] {
  const [length, a, b, c, at, out, next, found, allA, allB, allC, chunk] = Array(12).keys();
  const bytes16 = lanes(1);
  const matches = (offset: number) => {
    const equal = (all: number) => bytes16.equal(get(chunk), get(all));
    return [
      ...set(chunk, bytes16.load(get(at), offset)),
      ...bytes16.topBits(bytes16.or(bytes16.or(equal(allA), equal(allB)), equal(allC))),
    ];
  };
  const stride = [
    set(found, i32.or(matches(0), i32.shiftLeft(matches(16), i32.of(16)))),
    ...listBits({ bits: found, out, next }, WINDOW + STRIDE, get(at)),
    set(at, i32.add(get(at), i32.of(STRIDE))),
  ];
  const splats = [set(allA, bytes16.splat(get(a))), set(allB, bytes16.splat(get(b))), set(allC, bytes16.splat(get(c)))];
  return [...splats, repeat(stride, i32.less(get(at), get(length))), get(out)];
}

export const vectorKernel = (): KernelInstance | undefined =>
  instantiate({ parameters: 4, locals: [I32, I32, I32, I32, V128, V128, V128, V128], body: kernel(), pages: 1 });

/** The same without WebAssembly. */
export function plainKernel(): KernelInstance {
  const memory = new ArrayBuffer(1 << 16);
  const [text, positions] = [new Uint8Array(memory), new Int32Array(memory, WINDOW + STRIDE)];
  const run = (length: number, a: number, b: number, c: number) => {
    let count = 0;
    for (let at = 0; at < length; at++) if (text[at] === a || text[at] === b || text[at] === c) positions[count++] = at;
    return count * 4;
  };
  return { memory, run };
}

export function createByteFinder(instance = vectorKernel() ?? plainKernel()): ByteFinder {
  const { memory, run } = instance;
  const text = new Uint8Array(memory, 0, WINDOW);
  const positions = new Int32Array(memory, WINDOW + STRIDE, WINDOW);
  return {
    text,
    positions,
    find(bytes, first, a, b, c) {
      const length = Math.max(0, Math.min(WINDOW, bytes.length - first));
      text.set(bytes.subarray(first, first + length));
      let count = run(length, a, b, c) >> 2;
      // The last stride may have run over what an earlier window left.
      while (count > 0 && positions[count - 1] >= length) count--;
      return count;
    },
  };
}
