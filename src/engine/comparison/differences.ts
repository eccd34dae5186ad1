/** How two lists of rows differ. */
import { compareValues, identityKey, type Value } from '../../runtime/types/value.ts';

type Rows = readonly (readonly Value[])[];

/** A sum of floats depends on the order of its terms, by about this share of itself. */
const ROUNDING = 1e-9;

export function isClose(a: Value, b: Value): boolean {
  if (a !== null && b !== null && typeof a === 'object' && typeof b === 'object')
    return a.length === b.length && a.every((item, i) => isClose(item, b[i]));
  if (typeof a !== 'number' || typeof b !== 'number') return a === b;
  const areWhole = Number.isSafeInteger(a) && Number.isSafeInteger(b);
  return (
    compareValues(a, b) === 0 || (!areWhole && Number.isFinite(a - b) && Math.abs(a - b) <= ROUNDING * Math.abs(a))
  );
}

function without(rows: Rows, others: Rows): Rows {
  const counts = new Map<unknown, number>();
  for (const key of others.map(identityKey)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return rows.filter((row) => {
    const key = identityKey(row);
    const left = counts.get(key) ?? 0;
    counts.set(key, left - 1);
    return left <= 0;
  });
}

/** The rows that only the first has and those that only the second has, whatever their order. */
export function unmatchedRows(first: Rows, second: Rows): readonly [Rows, Rows] {
  const [a, b] = [without(first, second), without(second, first)].map((rows) =>
    rows.toSorted((x, y) => compareValues(x, y)),
  );
  const unmatched: [Value[][], Value[][]] = [[], []];
  for (let [i, j] = [0, 0]; i < a.length || j < b.length; ) {
    if (i < a.length && j < b.length && isClose(a[i], b[j])) [i, j] = [i + 1, j + 1];
    else if (j === b.length || (i < a.length && compareValues(a[i], b[j]) < 0)) unmatched[0].push([...a[i++]]);
    else unmatched[1].push([...b[j++]]);
  }
  return unmatched;
}
