import type { Block } from '../runtime/columns/column.ts';
import { blockToRows } from '../runtime/columns/reader.ts';
import { fail } from '../runtime/errors.ts';
import type { DataType } from '../runtime/types/data-type.ts';
import type { Value } from '../runtime/types/value.ts';
import type { LateSlot } from './artefact.ts';

/** The value of a subquery, from its rows. */
export function subqueryValue({ kind, type }: LateSlot, blocks: readonly Block[], types: readonly DataType[]): Value {
  const rows = blocks.flatMap((block) => blockToRows(block, types)).map((row) => (row.length === 1 ? row[0] : row));
  if (kind !== 'row') return kind === 'count' ? rows.length : rows;
  if (rows.length === 1 || (rows.length === 0 && type.kind === 'Nullable')) return rows[0] ?? null;
  return fail(
    'INCORRECT_RESULT_OF_SCALAR_SUBQUERY',
    rows.length > 1
      ? 'A subquery that stands for a value gave more than one row'
      : `A subquery gave no row, and ${type.name} cannot be NULL`,
  );
}
