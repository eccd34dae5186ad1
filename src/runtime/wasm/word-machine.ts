/** The memory that word programs run in, and the way in and out of it. */
import { copyBytes } from '../bytes.ts';
import { assemble } from './word-assembly.ts';
import { interpreted } from './word-interpreter.ts';
import { INPUT_ADDRESS, Program, RESULT, type Word } from './word-program.ts';

/** Writes a program, and gives the words of its result. It is compiled once for each such function. */
export type Recipe = (program: Program) => readonly Word[];
/** Takes 32-bit integers, and leaves its result in the machine. It keeps nothing between calls. */
export type WordKernel = (...args: number[]) => void;

interface Host {
  readonly WebAssembly?: {
    Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
    Module: new (bytes: Uint8Array) => object;
    Instance: new (module: object, imports: object) => { exports: { f: WordKernel } };
  };
}

const PAGE = 1 << 16;
/** A program may read and write this far past its input, to pad it. */
const SLACK = 512;
const RESULT_BYTES = 64;
/** The longest input of a thread's own machine. A longer one gets a machine for the one call, so that none stays large. */
const WINDOW = 1 << 20;

/** Undefined where the host has no WebAssembly, forbids it, or has no address space for it. */
function unlessRefused<Made>(make: (host: NonNullable<Host['WebAssembly']>) => Made): Made | undefined {
  const { WebAssembly: host } = globalThis as Host;
  try {
    return host && make(host);
  } catch {
    return undefined;
  }
}

function programOf(recipe: Recipe): Program {
  const program = new Program();
  program.start.store(RESULT, ...recipe(program));
  return program;
}

const modules = new WeakMap<Recipe, object>();

export class WordMachine {
  readonly result: Int32Array;
  readonly resultBytes: Uint8Array;
  readonly input: Uint8Array;
  readonly #memory: { buffer: ArrayBuffer } | undefined;
  readonly #kernels = new WeakMap<Recipe, WordKernel>();

  constructor(capacity = WINDOW, { native = true } = {}) {
    const pages = Math.ceil((INPUT_ADDRESS + capacity + SLACK) / PAGE);
    this.#memory = native ? unlessRefused((host) => new host.Memory({ initial: pages })) : undefined;
    const buffer = this.#memory?.buffer ?? new ArrayBuffer(pages * PAGE);
    this.result = new Int32Array(buffer, 0, RESULT_BYTES / 4);
    this.resultBytes = new Uint8Array(buffer, 0, RESULT_BYTES);
    this.input = new Uint8Array(buffer, INPUT_ADDRESS, capacity);
  }

  kernel(recipe: Recipe): WordKernel {
    let kernel = this.#kernels.get(recipe);
    if (!kernel) {
      kernel = this.#instantiate(recipe) ?? interpreted(programOf(recipe), new DataView(this.input.buffer));
      this.#kernels.set(recipe, kernel);
    }
    return kernel;
  }

  #instantiate(recipe: Recipe): WordKernel | undefined {
    if (!this.#memory) return undefined;
    return unlessRefused((host) => {
      const module = modules.get(recipe) ?? new host.Module(assemble(programOf(recipe)));
      modules.set(recipe, module);
      return new host.Instance(module, { e: { m: this.#memory } }).exports.f;
    });
  }

  /** Runs a program on an input of any length, which is its first argument. */
  run(recipe: Recipe, bytes: Uint8Array, start: number, end: number, ...args: number[]): void {
    const machine = end - start <= this.input.length ? this : new WordMachine(end - start, { native: !!this.#memory });
    copyBytes(bytes, start, end, machine.input, 0);
    machine.kernel(recipe)(end - start, ...args);
    if (machine !== this) this.result.set(machine.result);
  }
}

let shared: WordMachine | undefined;

export function threadMachine(): WordMachine {
  shared ??= new WordMachine();
  return shared;
}

/** Past this length, making a view to copy from costs less than a loop. */
const LONG = 192;

/** Copies one string after another into a machine, quickly while they come from the same array. */
export class InputLoader {
  readonly #input: Uint8Array;
  readonly #words: Int32Array;
  #source: Uint8Array = new Uint8Array(0);
  #view: DataView = new DataView(this.#source.buffer);

  constructor({ input }: WordMachine) {
    this.#input = input;
    this.#words = new Int32Array(input.buffer, input.byteOffset, LONG / 4 + 4);
  }

  /** False if the string is too long for the machine. */
  load(bytes: Uint8Array, start: number, end: number): boolean {
    if (bytes !== this.#source || end - start > LONG || end + 16 > bytes.length)
      return this.#loadAny(bytes, start, end);
    const view = this.#view;
    const words = this.#words;
    // Programs ignore what follows their input, so up to 15 bytes too many are copied.
    for (let at = start, i = 0; at < end; at += 16, i += 4) {
      words[i] = view.getInt32(at, true);
      words[i + 1] = view.getInt32(at + 4, true);
      words[i + 2] = view.getInt32(at + 8, true);
      words[i + 3] = view.getInt32(at + 12, true);
    }
    return true;
  }

  #loadAny(bytes: Uint8Array, start: number, end: number): boolean {
    if (end - start > this.#input.length) return false;
    if (bytes !== this.#source) {
      this.#source = bytes;
      this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    copyBytes(bytes, start, end, this.#input, 0);
    return true;
  }
}
