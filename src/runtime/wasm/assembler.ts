/** Just enough of WebAssembly's binary format to write a small kernel. An expression is its bytes, operands first. */
export type Bytes = readonly number[];

export function unsigned(value: number): Bytes {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: number): Bytes {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

const instruction =
  (...code: number[]) =>
  (...operands: Bytes[]): Bytes => [...operands.flat(), ...code];
export const counted = (items: readonly Bytes[]): Bytes => [...unsigned(items.length), ...items.flat()];
export const sized = (bytes: Bytes): Bytes => [...unsigned(bytes.length), ...bytes];

export const [I32, V128] = [0x7f, 0x7b];

export const get = (local: number): Bytes => [0x20, local];
export const set = (local: number, value: Bytes): Bytes => [...value, 0x21, local];
/** Runs the body once, and again for as long as the condition is not zero. */
export const repeat = (body: readonly Bytes[], condition: Bytes): Bytes => [
  0x03,
  0x40,
  ...body.flat(),
  ...condition,
  0x0d,
  0,
  0x0b,
];

export const when = (condition: Bytes, body: readonly Bytes[]): Bytes => [
  ...condition,
  0x04,
  0x40,
  ...body.flat(),
  0x0b,
];

export const i32 = {
  of: (value: number): Bytes => [0x41, ...signed(value)],
  store: (address: Bytes, offset: number, value: Bytes): Bytes => [...address, ...value, 0x36, 2, ...unsigned(offset)],
  load: (address: Bytes, offset: number): Bytes => [...address, 0x28, 2, ...unsigned(offset)],
  equal: instruction(0x46),
  less: instruction(0x48),
  trailingZeros: instruction(0x68),
  countBits: instruction(0x69),
  add: instruction(0x6a),
  subtract: instruction(0x6b),
  and: instruction(0x71),
  or: instruction(0x72),
  xor: instruction(0x73),
  shiftLeft: instruction(0x74),
  shiftRight: instruction(0x76),
};

/** Vectors of sixteen bytes, as unsigned integers of this many bytes each. */
export function lanes(size: 1 | 2 | 4) {
  const vector = (...codes: number[]) => instruction(0xfd, ...unsigned(codes[size >> 1]));
  return {
    load: (address: Bytes, offset: number): Bytes => [...address, 0xfd, 0x00, 0, ...unsigned(offset)],
    splat: vector(0x0f, 0x10, 0x11),
    equal: vector(0x23, 0x2d, 0x37),
    atMost: vector(0x2a, 0x34, 0x3e),
    subtract: vector(0x71, 0x91, 0xb1),
    topBits: vector(0x64, 0x84, 0xa4),
    or: instruction(0xfd, 0x50),
  };
}

/** A function of 32-bit integers. Its locals are numbered after its parameters. */
export interface Kernel {
  readonly parameters: number;
  readonly locals: readonly number[];
  /** The last gives its result. */
  readonly body: readonly Bytes[];
  /** Of 64 kB each. */
  readonly pages: number;
}

export interface KernelInstance {
  readonly memory: ArrayBuffer;
  readonly run: (...args: number[]) => number;
}

interface Host {
  readonly WebAssembly?: {
    Module: new (bytes: Uint8Array) => object;
    Instance: new (module: object) => { exports: { f: KernelInstance['run']; m: { buffer: ArrayBuffer } } };
  };
}

function moduleOf({ parameters, locals, body, pages }: Kernel): Uint8Array {
  const section = (id: number, ...items: Bytes[]) => [id, ...sized(counted(items))];
  const exported = (name: string, kind: number) => [1, name.charCodeAt(0), kind, 0];
  return Uint8Array.from([
    ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, [0x60, ...sized(Array(parameters).fill(I32)), 1, I32]),
    ...section(3, [0]),
    ...section(5, [0, ...unsigned(pages)]),
    ...section(7, exported('f', 0), exported('m', 2)),
    ...section(10, sized([...counted(locals.map((type) => [1, type])), ...body.flat(), 0x0b])),
  ]);
}

/** Undefined where the host has no WebAssembly, forbids it, or lacks its vector instructions. */
export function instantiate(kernel: Kernel): KernelInstance | undefined {
  const { WebAssembly: host } = globalThis as Host;
  try {
    const exports = host && new host.Instance(new host.Module(moduleOf(kernel))).exports;
    return exports && { memory: exports.m.buffer, run: exports.f };
  } catch {
    return undefined;
  }
}
