import { evaluators, type Row } from '../../compiler/plan/evaluate.ts';
import type { Join } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { isTrue } from '../../functions/logic/connectives.ts';
import { compareValues, defaultValue, identityKey, type Value } from '../../runtime/types/value.ts';
import { BATCH, type Batches, inBatches } from './batches.ts';

interface Stored {
  readonly row: Row;
  readonly nearness: Value;
  matched: boolean;
}

/** Reads a side's key, which is undefined if it can match nothing, and its ASOF value. */
function keyReader(step: Join, side: 'left' | 'right'): (row: Row) => { key: unknown; nearness: Value } {
  const pairs = [...step.keys, ...(step.asof ? [step.asof] : [])];
  const values = evaluators(
    columnsOf(step[side]),
    pairs.map((pair) => pair[side]),
  );
  return (row) => {
    const all = values.map((value) => value(row));
    const nearness = step.asof ? all[step.keys.length] : 0;
    const hopeless = all.some((value, i) => value === null && !pairs[i].nullSafe) || Number.isNaN(nearness);
    return { key: hopeless ? undefined : identityKey(all.slice(0, step.keys.length)), nearness };
  };
}

/** Of rows in ascending order, the one that is nearest to the value among those for which the inequality holds. */
function nearest(candidates: readonly Stored[], value: Value, relation: '<' | '<=' | '>' | '>='): Stored[] {
  const passesEquals = relation === '>=' || relation === '<';
  let [low, high] = [0, candidates.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareValues(candidates[middle].nearness, value) < (passesEquals ? 1 : 0)) low = middle + 1;
    else high = middle;
  }
  return relation.startsWith('>') ? candidates.slice(Math.max(low - 1, 0), low) : candidates.slice(low, low + 1);
}

export async function* join(step: Join, left: Batches, right: Batches): Batches {
  const [readLeft, readRight] = [keyReader(step, 'left'), keyReader(step, 'right')];
  const [noLeft, noRight] = [step.left, step.right].map((side) =>
    columnsOf(side).map(({ type }) => defaultValue(type)),
  );
  const [holds] = evaluators(
    [...columnsOf(step.left), ...columnsOf(step.right)],
    step.condition ? [step.condition] : [],
  );
  const joined = (a: Row, b: Row, matched: boolean): Row => (step.mark ? [...a, ...b, Number(matched)] : [...a, ...b]);

  const everyStored: Stored[] = [];
  const byKey = new Map<unknown, Stored[]>();
  for await (const rows of right) {
    for (const row of rows) {
      const { key, nearness } = readRight(row);
      const stored = { row, nearness, matched: false };
      everyStored.push(stored);
      if (key !== undefined && !byKey.get(key)?.push(stored)) byKey.set(key, [stored]);
    }
  }

  if (everyStored.length === 0 && !step.keepsLeft) return;
  for await (const rows of left) {
    let given: Row[] = [];
    let tried = 0;
    for (const row of rows) {
      const { key, nearness } = readLeft(row);
      const sameKey = byKey.get(key) ?? [];
      let matched = false;
      for (const stored of step.asof ? nearest(sameKey, nearness, step.asof.relation) : sameKey) {
        if (++tried % BATCH === 0) {
          yield given;
          given = [];
        }
        if (holds && !isTrue(holds([...row, ...stored.row]))) continue;
        matched = true;
        stored.matched = true;
        if (step.pairs !== 'none') given.push(joined(row, stored.row, true));
        if (step.pairs !== 'all' && step.keepsRight === 'none') break;
      }
      if (!matched && step.keepsLeft) given.push(joined(row, noRight, false));
    }
    yield given;
  }
  const isKept = ({ matched }: Stored) =>
    step.keepsRight === 'all' || step.keepsRight === (matched ? 'matched' : 'unmatched');
  yield* inBatches(everyStored.filter(isKept), ({ row, matched }) => joined(noLeft, row, matched));
}
