/** Finding the value of a given rank without sorting. */

/** Past this many items, a pivot is chosen from a sample. */
const SAMPLED = 600;
/** Only input that is made to defeat the choice of pivots takes more rounds, and is then sorted. */
const MOST_ROUNDS = 48;

/**
 * Moves the items that are below the pivot to the front, and returns where the others start. It always swaps, since
 * a branch on the comparison would be mispredicted half the time.
 */
function gatherBelow(items: Float64Array, first: number, last: number, pivot: number): number {
  let split = first | 0;
  for (let i = split; i <= last; i++) {
    const item = items[i];
    items[i] = items[split];
    items[split] = item;
    split += +(item < pivot);
  }
  return split;
}

function gatherUpTo(items: Float64Array, first: number, last: number, pivot: number): number {
  let split = first | 0;
  for (let i = split; i <= last; i++) {
    const item = items[i];
    items[i] = items[split];
    items[split] = item;
    split += +(item <= pivot);
  }
  return split;
}

/** As in Floyd and Rivest's selection, it errs towards the middle, so that `k` most likely ends in the smaller part. */
function sampledPivot(items: Float64Array, first: number, last: number, k: number): number {
  const count = last - first + 1;
  const size = Math.floor(Math.sqrt(count)) * 2;
  const sample = new Float64Array(size);
  for (let i = 0; i < size; i++) sample[i] = items[first + Math.floor(((i * 0.6180339887498949) % 1) * count)];
  const share = (k - first) / count;
  const rank = Math.floor(share * size + (share < 0.5 ? 1 : -1) * Math.sqrt(size));
  return select(sample, 0, size - 1, rank);
}

/** What position `k` would hold if the items from `first` to `last` were sorted. They are reordered. None may be NaN. */
export function select(items: Float64Array, first: number, last: number, k: number): number {
  let left = first;
  let right = last;
  for (let round = 0; left < right; round++) {
    if (round === MOST_ROUNDS) return items.subarray(left, right + 1).sort()[k - left];
    const pivot = right - left > SAMPLED ? sampledPivot(items, left, right, k) : items[(left + right) >>> 1];
    const split = gatherBelow(items, left, right, pivot);
    if (k < split) right = split - 1;
    else if (split > left) left = split;
    else {
      // The pivot is the least item, so only setting its copies aside makes progress.
      left = gatherUpTo(items, left, right, pivot);
      if (k < left) return pivot;
    }
  }
  return items[k];
}

/** The quantile of the items from 1 to `count`, on the line between the two that are nearest in rank. */
export function interpolated(items: Float64Array, count: number, level: number): number {
  if (count === 0) return Number.NaN;
  const rank = level * (count - 1);
  const below = Math.floor(rank);
  const lower = select(items, 1, count, below + 1);
  if (below + 1 === count) return lower;
  // Selection leaves the greater items after the one that it finds.
  let upper = items[count];
  for (let i = below + 2; i < count; i++) if (items[i] < upper) upper = items[i];
  return lower * (below + 1 - rank) + upper * (rank - below);
}

/** The rank, from 0, of the value that stands for a level. */
export const rankAt = (level: number, count: number): number => Math.min(Math.floor(level * count), count - 1);
