/** Which cells a source left out. They hold their type's default, and an insert replaces that by the column's. */
import type { Column } from '../../runtime/columns/column.ts';
import type { Memory } from '../../runtime/memory.ts';
import type { Field } from '../../runtime/types/data-type.ts';

export interface OmissionField extends Field {
  /** Set on a UInt8 that is 1 where the field at this position was left out. Such fields come after all others. */
  readonly omissionOf?: number;
  /** Set on a field that another is about. */
  readonly watched?: boolean;
}

const omitted = new WeakMap<Column, readonly number[] | 'all'>();

export function withOmitted(column: Column, rows: readonly number[] | 'all'): Column {
  omitted.set(column, rows);
  return column;
}

/** For a column that a format has just decoded. */
export function omissionsIn(column: Column | undefined, rows: number, memory: Memory): Column {
  const found = (column && omitted.get(column)) ?? [];
  const values = memory.zeroed(Uint8Array, rows);
  if (found === 'all') values.fill(1);
  else for (const row of found) values[row] = 1;
  return { kind: 'numbers', values };
}
