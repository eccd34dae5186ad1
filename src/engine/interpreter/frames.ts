/** Where each row of a partition stands, and which rows are in its frame. */
import type { Row } from '../../compiler/plan/evaluate.ts';
import type { SortKey } from '../../compiler/plan/step.ts';
import type { Frame } from '../../compiler/plan/window.ts';
import type { Standing } from '../../functions/windows/definition.ts';
import { withoutNull } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';

/** The first of `size` rows for which a test holds, given that it holds for all after that. */
function firstWhere(size: number, holds: (row: number) => boolean): number {
  let [low, high] = [0, size];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The value that lies a distance further on in the key's order. NULL and NaN stay as they are. */
function shifted(value: Value, distance: number, { expr, descending }: SortKey): Value {
  const change = descending ? -distance : distance;
  if (typeof value === 'bigint') return value + BigInt(change);
  if (typeof value !== 'number') return value;
  const type = withoutNull(expr.type);
  return type.kind === 'Float' && type.bits === 32 ? Math.fround(value + Math.fround(change)) : value + change;
}

/** `keys` are the order keys of a partition's rows. The function that it gives must be asked about each row in turn. */
export function standings(
  keys: readonly Row[],
  orderBy: readonly SortKey[],
  compare: (a: Row, b: Row) => number,
  { unit, start, end }: Frame,
): (row: number) => Standing<number> {
  const size = keys.length;
  let peerGroups = 0;
  return (row) => {
    /** Orders other rows against the place that is a distance from this one. */
    const against = (distance: number): ((other: number) => number) => {
      if (unit === 'ROWS' || !Number.isFinite(distance)) return (other) => other - (row + distance);
      const place = distance === 0 ? keys[row] : [shifted(keys[row][0], distance, orderBy[0])];
      return (other) => compare(keys[other], place);
    };
    const [peers, lower, upper] = [against(0), against(start), against(end)];
    const peersFirst = firstWhere(size, (other) => peers(other) >= 0);
    if (peersFirst === row) peerGroups++;
    return {
      row,
      size,
      peersFirst,
      peersEnd: firstWhere(size, (other) => peers(other) > 0),
      peerGroups,
      frameFirst: firstWhere(size, (other) => lower(other) >= 0),
      frameEnd: firstWhere(size, (other) => upper(other) > 0),
    };
  };
}
