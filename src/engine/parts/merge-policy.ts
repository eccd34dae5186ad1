/** Which parts to merge next. Only neighbours in a partition are merged, which keeps the order of inserts. */
import type { Part } from '../../storage/parts/part.ts';
import { byPartition } from './partitions.ts';

export type MergePolicy = (parts: readonly Part[]) => readonly Part[] | undefined;

/** Larger parts are left alone: a merge needs as much room again. */
const MOST_BYTES = 2 ** 35;
const FEWEST_PARTS = 6;
const MOST_PARTS = 32;

const sum = (parts: readonly Part[], of: 'rows' | 'bytes'): number =>
  parts.reduce((total, { info }) => total + info[of], 0);

/**
 * Waits for several parts of which none has most of the rows, so that a row is rewritten a logarithmic
 * number of times, and takes the run that costs least for each part that it saves.
 */
export const whenMany: MergePolicy = (all) => {
  let best: { parts: readonly Part[]; cost: number } | undefined;
  for (const parts of byPartition(all)) {
    for (let from = 0; from + FEWEST_PARTS <= parts.length; from++) {
      let [rows, bytes, largest] = [0, 0, 0];
      for (let to = from; to < Math.min(from + MOST_PARTS, parts.length) && bytes <= MOST_BYTES; to++) {
        const { info } = parts[to];
        [rows, bytes, largest] = [rows + info.rows, bytes + info.bytes, Math.max(largest, info.rows)];
        const cost = rows / (to - from);
        if (to - from + 1 >= FEWEST_PARTS && largest * 2 <= rows && (!best || cost <= best.cost))
          best = { parts: parts.slice(from, to + 1), cost };
      }
    }
  }
  return best?.parts;
};

/** For a table in memory, where one part means one dictionary: a part is merged with those after it once they have half its rows. */
export const eagerly: MergePolicy = (parts) => {
  let first = parts.length - 1;
  while (
    first > 0 &&
    parts[first - 1].info.rows <= sum(parts.slice(first), 'rows') * 2 &&
    sum(parts.slice(first - 1), 'bytes') < 2 ** 28
  )
    first--;
  return first < parts.length - 1 ? parts.slice(first) : undefined;
};
