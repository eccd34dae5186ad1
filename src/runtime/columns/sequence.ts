import { ARRAY_CLASSES, type ArrayClass, type Memory, type NumberArray } from '../memory.ts';
import type { Column } from './column.ts';
import type { Layout } from './layout.ts';

function count(values: NumberArray, first: number, step: number): void {
  for (let i = 0; i < values.length; i++) values[i] = first + i * step;
}

/** An arithmetic sequence of UInt64. */
export function numbersColumn(first: bigint, step: bigint, rows: number, layout: Layout, memory: Memory): Column {
  if (layout.kind !== 'numbers') {
    const words = memory.allocate(Int32Array, rows * 2);
    const values = new BigUint64Array(words.buffer, words.byteOffset, rows);
    for (let i = 0, value = first; i < rows; i++, value += step) values[i] = value;
    return { kind: 'words', width: 2, words };
  }
  const values = memory.allocate(ARRAY_CLASSES[layout.array] as ArrayClass, rows);
  count(values, Number(first), Number(step));
  return { kind: 'numbers', values };
}
