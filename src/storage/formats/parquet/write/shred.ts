/** Takes a column apart into its leaves and their levels; ../schema.ts says what those mean. */
import type { Column, ListColumn } from '../../../../runtime/columns/column.ts';
import { privateMemory } from '../../../../runtime/memory.ts';
import { permute } from '../../../parts/permute.ts';

/** There is a slot for each value, NULL and empty list. */
interface Slots {
  /** The row of the column at hand, or -1 once the slot has ended in a NULL or an empty list. */
  readonly rows: Int32Array;
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array;
}

export interface ShreddedLeaf extends Omit<Slots, 'rows'> {
  /** Without the NULLs. */
  readonly values: Column;
  readonly count: number;
}

const createSlots = (count: number): Slots => ({
  rows: new Int32Array(count),
  definitions: new Uint8Array(count),
  repetitions: new Uint8Array(count),
});

/** The leaves in the order of the schema. */
export function shred(column: Column, rows: number): ShreddedLeaf[] {
  const slots = createSlots(rows);
  const isFlat = column.kind !== 'nullable' && column.kind !== 'list' && column.kind !== 'tuple';
  if (isFlat) return [{ ...slots, values: column, count: rows }];
  for (let row = 0; row < rows; row++) slots.rows[row] = row;
  return leavesOf(column, slots, 0);
}

function leavesOf(column: Column, slots: Slots, depth: number): ShreddedLeaf[] {
  if (column.kind === 'nullable') return leavesOf(column.inner, withoutNulls(slots, column.nulls), depth);
  if (column.kind === 'list') return leavesOf(column.elements, elementSlots(slots, column, depth + 1), depth + 1);
  if (column.kind === 'tuple') return column.fields.flatMap((field) => leavesOf(field, slots, depth));
  const present = new Int32Array(slots.rows.length);
  let count = 0;
  for (let i = 0; i < present.length; i++) if (slots.rows[i] >= 0) present[count++] = slots.rows[i];
  return [{ ...slots, values: permute(column, present.subarray(0, count), privateMemory), count }];
}

function withoutNulls(slots: Slots, nulls: Uint8Array): Slots {
  const rows = slots.rows.slice();
  const definitions = slots.definitions.slice();
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0 || nulls[rows[i]]) rows[i] = -1;
    else definitions[i]++;
  }
  return { rows, definitions, repetitions: slots.repetitions };
}

function elementSlots({ rows, definitions, repetitions }: Slots, { offsets }: ListColumn, depth: number): Slots {
  const lengthOf = (row: number) => (row < 0 ? 0 : offsets[row + 1] - offsets[row]);
  const slots = createSlots(rows.reduce((sum, row) => sum + Math.max(1, lengthOf(row)), 0));
  for (let i = 0, at = 0; i < rows.length; i++) {
    const length = lengthOf(rows[i]);
    for (let element = 0; element < Math.max(1, length); element++, at++) {
      slots.rows[at] = length > 0 ? offsets[rows[i]] + element : -1;
      slots.definitions[at] = definitions[i] + +(length > 0);
      slots.repetitions[at] = element > 0 ? depth : repetitions[i];
    }
  }
  return slots;
}
