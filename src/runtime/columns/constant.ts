import { bytesOf } from '../bytes.ts';
import type { Memory } from '../memory.ts';
import { type DataType, isText } from '../types/data-type.ts';
import { defaultValue, type Value } from '../types/value.ts';
import { createBuilder } from './builder.ts';
import type { Column } from './column.ts';
import { type Layout, plainLayout } from './layout.ts';

/** The layout of `constantColumn` for a type. */
export function constantLayout(type: DataType): Layout {
  if (type.kind === 'Nullable') return { kind: 'nullable', inner: constantLayout(type.inner) };
  return isText(type) ? { kind: 'dictionary', array: 'Uint8Array' } : plainLayout(type);
}

/** A column that has one value on every row. */
export function constantColumn(type: DataType, value: Value, rows: number, memory: Memory): Column {
  if (type.kind === 'Nullable') {
    const nulls = memory.allocate(Uint8Array, rows).fill(Number(value === null));
    return {
      kind: 'nullable',
      nulls,
      inner: constantColumn(type.inner, value ?? defaultValue(type.inner), rows, memory),
    };
  }
  if (typeof value === 'string') {
    const entries = { kind: 'strings', offsets: Int32Array.of(0, value.length), bytes: bytesOf(value) } as const;
    return { kind: 'dictionary', codes: memory.zeroed(Uint8Array, rows), dictionary: { entries, size: 1 } };
  }
  const builder = createBuilder(type, memory, rows);
  for (let row = 0; row < rows; row++) builder.push(value);
  return builder.finish();
}
