/** Gathers the values of rows into columns. Scalars move as bytes. */
import { copyBytes } from '../../../runtime/bytes.ts';
import { StringsBuilder } from '../../../runtime/columns/builder.ts';
import type { Column } from '../../../runtime/columns/column.ts';
import { type Memory, privateMemory } from '../../../runtime/memory.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import { defaultColumn } from '../columnar/convert.ts';
import { fixedBytes, fixedColumn, fixedSize } from '../columnar/fixed.ts';
import type { WireCursor } from '../native/wire.ts';

export interface Collector {
  /** Takes a value that is known to be whole. */
  read(cursor: WireCursor): void;
  addDefault(): void;
  finish(): Column;
}

/** `capacity` is a guess at the number of values. */
export function createCollector(type: DataType, capacity: number, memory: Memory): Collector {
  const inside = (inner: DataType) => createCollector(inner, capacity, memory);
  if (type.kind === 'Nullable') return nullableCollector(inside(type.inner), capacity, memory);
  if (type.kind === 'Array' || type.kind === 'Map') return listCollector(inside(type.element), capacity, memory);
  if (type.kind === 'Tuple') return tupleCollector(type.elements.map(inside));
  const size = fixedSize(type);
  return size ? fixedCollector(type, size, capacity, memory) : stringCollector(capacity, memory);
}

function fixedCollector(type: DataType, size: number, capacity: number, memory: Memory): Collector {
  const filler = fixedBytes(defaultColumn(type, 1, privateMemory), 1, type);
  let cells = memory.allocate(Uint8Array, Math.min(size, 32) * capacity);
  let length = 0;
  function add(bytes: Uint8Array, start: number): void {
    if (length + size > cells.length) cells = memory.grown(cells, length, length + size);
    copyBytes(bytes, start, start + size, cells, length);
    length += size;
  }
  return {
    read(cursor) {
      add(cursor.bytes, cursor.at);
      cursor.at += size;
    },
    addDefault: () => add(filler, 0),
    finish: () => fixedColumn(cells.subarray(0, length), type, memory),
  };
}

function stringCollector(capacity: number, memory: Memory): Collector {
  const strings = new StringsBuilder(memory, capacity);
  return {
    read(cursor) {
      const size = cursor.varint();
      strings.pushBytes(cursor.bytes, cursor.at, cursor.at + size);
      cursor.at += size;
    },
    addDefault: () => strings.open(0),
    finish: () => strings.finish(),
  };
}

function nullableCollector(inner: Collector, capacity: number, memory: Memory): Collector {
  let nulls = memory.allocate(Uint8Array, capacity);
  let length = 0;
  function mark(flag: number): void {
    if (length === nulls.length) nulls = memory.grown(nulls, length, length + 1);
    nulls[length++] = flag;
  }
  function addDefault(): void {
    mark(1);
    inner.addDefault();
  }
  return {
    read(cursor) {
      if (cursor.bytes[cursor.at++] !== 0) return addDefault();
      mark(0);
      return inner.read(cursor);
    },
    addDefault,
    finish: () => ({ kind: 'nullable', nulls: nulls.subarray(0, length), inner: inner.finish() }),
  };
}

function listCollector(elements: Collector, capacity: number, memory: Memory): Collector {
  let offsets = memory.zeroed(Int32Array, capacity + 1);
  let length = 1;
  function addRow(count: number): void {
    if (length === offsets.length) offsets = memory.grown(offsets, length, length + 1);
    offsets[length] = offsets[length - 1] + count;
    length++;
  }
  return {
    read(cursor) {
      const count = cursor.varint();
      addRow(count);
      for (let i = 0; i < count; i++) elements.read(cursor);
    },
    addDefault: () => addRow(0),
    finish: () => ({ kind: 'list', offsets: offsets.subarray(0, length), elements: elements.finish() }),
  };
}

function tupleCollector(fields: readonly Collector[]): Collector {
  return {
    read(cursor) {
      for (let i = 0; i < fields.length; i++) fields[i].read(cursor);
    },
    addDefault() {
      for (const field of fields) field.addDefault();
    },
    finish: () => ({ kind: 'tuple', fields: fields.map((field) => field.finish()) }),
  };
}
