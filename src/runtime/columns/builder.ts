import { copyBytes, writeByteString } from '../bytes.ts';
import { fail } from '../errors.ts';
import { ARRAY_CLASSES, type ArrayClass, type ArrayKind, type Memory, type NumberArray } from '../memory.ts';
import type { DataType } from '../types/data-type.ts';
import { defaultValue, type Value } from '../types/value.ts';
import type { Block, Column, Dictionary, StringsColumn } from './column.ts';
import { type Layout, plainLayout } from './layout.ts';

/**
 * Appends to a column. `push` takes any plain value of the column's type. A hot loop may instead
 * call `reserve`, write to the builder's arrays itself and then advance `length`.
 */
export interface ColumnBuilder {
  length: number;
  /** Makes room for this many more rows; the arrays may be replaced. */
  reserve(rows: number): void;
  push(value: Value): void;
  finish(): Column;
}

export class NumbersBuilder implements ColumnBuilder {
  length = 0;
  values: NumberArray;
  readonly #memory: Memory;

  constructor(memory: Memory, array: ArrayKind, capacity: number) {
    this.#memory = memory;
    this.values = memory.allocate(ARRAY_CLASSES[array] as ArrayClass, capacity);
  }

  reserve(rows: number): void {
    const needed = this.length + rows;
    if (needed > this.values.length) this.values = this.#memory.grown(this.values, this.length, needed);
  }

  push(value: Value): void {
    this.reserve(1);
    this.values[this.length++] = Number(value);
  }

  finish(): Column {
    return { kind: 'numbers', values: this.values.subarray(0, this.length) };
  }
}

/** Builds the codes of a dictionary that already exists; its values are codes. */
class CodesBuilder extends NumbersBuilder {
  readonly #dictionary: Dictionary;

  constructor(memory: Memory, array: ArrayKind, capacity: number, dictionary: Dictionary) {
    super(memory, array, capacity);
    this.#dictionary = dictionary;
  }

  override finish(): Column {
    return { kind: 'dictionary', codes: this.values.subarray(0, this.length), dictionary: this.#dictionary };
  }
}

export class WordsBuilder implements ColumnBuilder {
  length = 0;
  words: Int32Array;
  readonly width: number;
  readonly #memory: Memory;

  constructor(memory: Memory, width: number, capacity: number) {
    this.#memory = memory;
    this.width = width;
    this.words = memory.allocate(Int32Array, capacity * width);
  }

  reserve(rows: number): void {
    const needed = (this.length + rows) * this.width;
    if (needed > this.words.length) this.words = this.#memory.grown(this.words, this.length * this.width, needed);
  }

  push(value: Value): void {
    this.reserve(1);
    const at = this.length++ * this.width;
    let rest = value as bigint;
    for (let i = 0; i < this.width; i++, rest >>= 32n) this.words[at + i] = Number(BigInt.asIntN(32, rest));
  }

  finish(): Column {
    return { kind: 'words', width: this.width, words: this.words.subarray(0, this.length * this.width) };
  }
}

export class StringsBuilder implements ColumnBuilder {
  length = 0;
  offsets: Int32Array;
  bytes: Uint8Array;
  readonly #memory: Memory;

  constructor(memory: Memory, capacity: number, byteCapacity = capacity * 8) {
    this.#memory = memory;
    this.offsets = memory.allocate(Int32Array, capacity + 1);
    this.offsets[0] = 0;
    this.bytes = memory.allocate(Uint8Array, byteCapacity);
  }

  reserve(rows: number): void {
    const needed = this.length + rows + 1;
    if (needed > this.offsets.length) this.offsets = this.#memory.grown(this.offsets, this.length + 1, needed);
  }

  /** Adds a row of `size` bytes, and returns where in `bytes` to write them. */
  open(size: number): number {
    this.reserve(1);
    const at = this.offsets[this.length];
    if (at + size > this.bytes.length) this.bytes = this.#memory.grown(this.bytes, at, at + size);
    this.offsets[++this.length] = at + size;
    return at;
  }

  pushBytes(bytes: Uint8Array, start: number, end: number): void {
    const at = this.open(end - start);
    copyBytes(bytes, start, end, this.bytes, at);
  }

  push(value: Value): void {
    const at = this.open((value as string).length);
    writeByteString(value as string, this.bytes, at);
  }

  finish(): StringsColumn {
    const offsets = this.offsets.subarray(0, this.length + 1);
    return { kind: 'strings', offsets, bytes: this.bytes.subarray(0, offsets[this.length]) };
  }
}

export class NullableBuilder implements ColumnBuilder {
  length = 0;
  nulls: Uint8Array;
  readonly inner: ColumnBuilder;
  readonly #memory: Memory;
  readonly #filler: Value;

  constructor(memory: Memory, capacity: number, inner: ColumnBuilder, filler: Value) {
    this.#memory = memory;
    this.nulls = memory.allocate(Uint8Array, capacity);
    this.inner = inner;
    this.#filler = filler;
  }

  reserve(rows: number): void {
    const needed = this.length + rows;
    if (needed > this.nulls.length) this.nulls = this.#memory.grown(this.nulls, this.length, needed);
    this.inner.reserve(rows);
  }

  push(value: Value): void {
    this.reserve(1);
    this.nulls[this.length++] = value === null ? 1 : 0;
    this.inner.push(value ?? this.#filler);
  }

  finish(): Column {
    return { kind: 'nullable', nulls: this.nulls.subarray(0, this.length), inner: this.inner.finish() };
  }
}

class ListBuilder implements ColumnBuilder {
  length = 0;
  offsets: Int32Array;
  readonly elements: ColumnBuilder;
  readonly #memory: Memory;

  constructor(memory: Memory, capacity: number, elements: ColumnBuilder) {
    this.#memory = memory;
    this.offsets = memory.allocate(Int32Array, capacity + 1);
    this.offsets[0] = 0;
    this.elements = elements;
  }

  reserve(rows: number): void {
    const needed = this.length + rows + 1;
    if (needed > this.offsets.length) this.offsets = this.#memory.grown(this.offsets, this.length + 1, needed);
  }

  /** Ends a row after the elements added so far. */
  endRow(): void {
    this.reserve(1);
    this.offsets[++this.length] = this.elements.length;
  }

  push(value: Value): void {
    for (const element of value as readonly Value[]) this.elements.push(element);
    this.endRow();
  }

  finish(): Column {
    return { kind: 'list', offsets: this.offsets.subarray(0, this.length + 1), elements: this.elements.finish() };
  }
}

class TupleBuilder implements ColumnBuilder {
  length = 0;
  readonly fields: readonly ColumnBuilder[];

  constructor(fields: readonly ColumnBuilder[]) {
    this.fields = fields;
  }

  reserve(rows: number): void {
    for (const field of this.fields) field.reserve(rows);
  }

  push(value: Value): void {
    for (let i = 0; i < this.fields.length; i++) this.fields[i].push((value as readonly Value[])[i]);
    this.length++;
  }

  finish(): Column {
    return { kind: 'tuple', fields: this.fields.map((field) => field.finish()) };
  }
}

export function createBuilder(
  type: DataType,
  memory: Memory,
  capacity: number,
  layout: Layout = plainLayout(type),
): ColumnBuilder {
  const nested = (inner: DataType, of: Layout) => createBuilder(inner, memory, capacity, of);
  if (layout.kind === 'numbers') return new NumbersBuilder(memory, layout.array, capacity);
  if (layout.kind === 'words') return new WordsBuilder(memory, layout.width, capacity);
  if (layout.kind === 'strings') return new StringsBuilder(memory, capacity);
  if (layout.kind === 'dictionary' && layout.shared) {
    return new CodesBuilder(memory, layout.array, capacity, layout.shared);
  }
  if (layout.kind === 'nullable' && type.kind === 'Nullable') {
    return new NullableBuilder(memory, capacity, nested(type.inner, layout.inner), defaultValue(type.inner));
  }
  if (layout.kind === 'list' && (type.kind === 'Array' || type.kind === 'Map')) {
    return new ListBuilder(memory, capacity, nested(type.element, layout.elements));
  }
  if (layout.kind === 'tuple' && type.kind === 'Tuple') {
    return new TupleBuilder(layout.fields.map((field, i) => nested(type.elements[i], field)));
  }
  return fail('LOGICAL_ERROR', `Cannot build ${type.name} as a ${layout.kind} column`);
}

/** Rows of plain values as a block in plain layout. */
export function rowsToBlock(rows: readonly (readonly Value[])[], types: readonly DataType[], memory: Memory): Block {
  const columns = types.map((type, i) => {
    const builder = createBuilder(type, memory, rows.length);
    for (const row of rows) builder.push(row[i]);
    return builder.finish();
  });
  return { rows: rows.length, columns };
}
