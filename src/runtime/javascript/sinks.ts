/** Turning JavaScript values into columns, a batch at a time. */
import { encodeUtf8 } from '../bytes.ts';
import { type ColumnBuilder, createBuilder, StringsBuilder } from '../columns/builder.ts';
import type { Column, Dictionary } from '../columns/column.ts';
import { ARRAY_CLASSES, type ArrayClass, type ArrayKind, type NumberArray, privateMemory } from '../memory.ts';
import { BATCH_ROWS } from '../pipeline.ts';
import type { DataType } from '../types/data-type.ts';
import { defaultValue, type Value } from '../types/value.ts';
import type { Acceptor } from './acceptors.ts';

/** Takes the rows of a batch in order, each once. One for strings also takes them in any order, or only some. */
export abstract class Sink {
  readonly accept: Acceptor;
  readonly filler: Value;

  constructor(accept: Acceptor, filler: Value) {
    this.accept = accept;
    this.filler = filler;
  }

  /** Starts a batch. */
  begin(): void {}

  /** False if the value does not fit. */
  put(row: number, given: unknown): boolean {
    const value = this.accept(given);
    if (value !== undefined) this.store(row, value);
    return value !== undefined;
  }

  /** For a row without a value. */
  blank(row: number): void {
    this.store(row, this.filler);
  }

  abstract store(row: number, value: Value): void;

  /** The batch so far. It is valid until the next begins. */
  abstract take(rows: number): Column;

  /** Some rows as a column over the same memory, if the array is laid out as one and each of its values fits. */
  borrow(_array: ArrayLike<unknown>, _from: number, _to: number): Column | undefined {
    return undefined;
  }
}

export class NumberSink extends Sink {
  readonly values: NumberArray;
  /** Whether every number that `values` can hold fits, and stands for itself. */
  readonly isPlain: boolean;

  constructor(accept: Acceptor, filler: Value, array: ArrayKind, isPlain: boolean) {
    super(accept, filler);
    this.values = privateMemory.allocate(ARRAY_CLASSES[array] as ArrayClass, BATCH_ROWS);
    this.isPlain = isPlain;
  }

  store(row: number, value: Value): void {
    this.values[row] = Number(value);
  }

  take(rows: number): Column {
    return { kind: 'numbers', values: this.values.subarray(0, rows) };
  }

  override borrow(array: ArrayLike<unknown>, from: number, to: number): Column | undefined {
    const isSame = this.isPlain && array instanceof this.values.constructor;
    return isSame ? { kind: 'numbers', values: (array as NumberArray).subarray(from, to) } : undefined;
  }
}

/** For Int64 and UInt64. */
export class Int64Sink extends Sink {
  readonly #signed: boolean;
  readonly #words = new Int32Array(BATCH_ROWS * 2);
  readonly #wholes = new BigInt64Array(this.#words.buffer);

  constructor(accept: Acceptor, signed: boolean) {
    super(accept, 0n);
    this.#signed = signed;
  }

  override put(row: number, given: unknown): boolean {
    if (typeof given !== 'number' || !Number.isSafeInteger(given) || (given < 0 && !this.#signed))
      return super.put(row, given);
    this.#words[row * 2] = given;
    this.#words[row * 2 + 1] = Math.floor(given / 2 ** 32);
    return true;
  }

  store(row: number, value: Value): void {
    this.#wholes[row] = value as bigint;
  }

  take(rows: number): Column {
    return { kind: 'words', width: 2, words: this.#words.subarray(0, rows * 2) };
  }

  override borrow(array: ArrayLike<unknown>, from: number, to: number): Column | undefined {
    if (!(array instanceof (this.#signed ? BigInt64Array : BigUint64Array))) return undefined;
    const { buffer, byteOffset, length } = (array as BigInt64Array).subarray(from, to);
    return { kind: 'words', width: 2, words: new Int32Array(buffer, byteOffset, length * 2) };
  }
}

const MOST_ENTRIES = 65_536;
/** Once a dictionary has overflowed, strings are not looked up for this many batches. */
const BATCHES_UNSEARCHED = 64;

/** Gives codes, so that a string is encoded once however often it comes. The dictionary lasts from batch to batch. */
export class TextSink extends Sink {
  readonly #codes = new Int32Array(BATCH_ROWS);
  readonly #known = new Map<string, number>();
  /** The latest string for each hash of a few of its characters, and its code. A hit takes half the time of the Map. */
  readonly #recent: string[] = Array(2 ** 13).fill('');
  readonly #recentCodes = new Int32Array(2 ** 13);
  #entries = new StringsBuilder(privateMemory, 16);
  #dictionary: Dictionary | undefined;
  /** The code of the empty string, which among the recent ones stands for none. */
  #empty: number | undefined;
  #unsearched = 0;

  override put(row: number, given: unknown): boolean {
    if (typeof given !== 'string') return super.put(row, given);
    const last = given.length - 1;
    if (last < 0) {
      this.#empty ??= this.#codeOf('');
      this.#codes[row] = this.#empty;
      return true;
    }
    const sample =
      (given.charCodeAt(last >> 2) << 20) ^
      (given.charCodeAt(last && last - 1) << 13) ^
      (given.charCodeAt(last) << 6) ^
      last;
    // The top 13 bits. A named constant would be a variable in a bundle, and slower.
    const slot = Math.imul(sample, 0x9e3779b1) >>> 19;
    if (this.#recent[slot] !== given) {
      this.#recent[slot] = given;
      this.#recentCodes[slot] = this.#codeOf(given);
    }
    this.#codes[row] = this.#recentCodes[slot];
    return true;
  }

  #codeOf(text: string): number {
    const code = this.#entries.length;
    const known = this.#unsearched > 0 ? undefined : this.#known.get(text);
    if (known !== undefined) return known;
    if (this.#unsearched === 0) this.#known.set(text, code);
    this.#entries.push(encodeUtf8(text));
    return code;
  }

  override blank(row: number): void {
    this.put(row, '');
  }

  store(row: number, value: Value): void {
    this.#codes[row] = this.#entries.length;
    this.#entries.push(value);
  }

  take(rows: number): Column {
    const size = this.#entries.length;
    if (this.#dictionary?.size !== size) this.#dictionary = { entries: this.#entries.finish(), size };
    return { kind: 'dictionary', codes: this.#codes.subarray(0, rows), dictionary: this.#dictionary };
  }

  override begin(): void {
    if (this.#unsearched === 0 && this.#entries.length <= MOST_ENTRIES) return;
    this.#unsearched = this.#unsearched > 0 ? this.#unsearched - 1 : BATCHES_UNSEARCHED;
    this.#entries = new StringsBuilder(privateMemory, BATCH_ROWS);
    [this.#dictionary, this.#empty] = [undefined, undefined];
    this.#known.clear();
    this.#recent.fill('');
  }
}

/** For any type. */
export class ValueSink extends Sink {
  readonly #type: DataType;
  #builder: ColumnBuilder;

  constructor(accept: Acceptor, type: DataType) {
    super(accept, defaultValue(type));
    this.#type = type;
    this.#builder = createBuilder(type, privateMemory, 16);
  }

  store(_row: number, value: Value): void {
    this.#builder.push(value);
  }

  take(): Column {
    return this.#builder.finish();
  }

  override begin(): void {
    this.#builder = createBuilder(this.#type, privateMemory, this.#builder.length);
  }
}

export class NullableSink extends Sink {
  readonly #nulls = new Uint8Array(BATCH_ROWS);
  readonly #inner: Sink;

  constructor(inner: Sink) {
    super(inner.accept, null);
    this.#inner = inner;
  }

  override put(row: number, given: unknown): boolean {
    this.#nulls[row] = 0;
    if (given !== null && given !== undefined) return this.#inner.put(row, given);
    this.store(row);
    return true;
  }

  override begin(): void {
    this.#inner.begin();
  }

  /** Only NULL comes this way. */
  store(row: number): void {
    this.#nulls[row] = 1;
    this.#inner.blank(row);
  }

  take(rows: number): Column {
    return { kind: 'nullable', nulls: this.#nulls.subarray(0, rows), inner: this.#inner.take(rows) };
  }
}
