/** The Burrows-Wheeler transform: the last byte of each of a block's rotations, in their sorted order. */
export interface Transformed {
  readonly last: Uint8Array;
  /** The rank of the block itself. */
  readonly origin: number;
}

/** Each round ranks the rotations by twice as many bytes, with one counting sort. */
export function transform(block: Uint8Array): Transformed {
  const size = block.length;
  const order = Int32Array.from(block.keys());
  const bySecondHalf = new Int32Array(size);
  let ranks = Int32Array.from(block);
  let next = new Int32Array(size);
  let classes = 256;
  // The first round, with a span of 0, only sorts by the first byte.
  for (let span = 0; span < size; span = Math.max(1, span * 2)) {
    const starts = new Int32Array(classes + 1);
    for (let i = 0; i < size; i++) {
      bySecondHalf[i] = order[i] >= span ? order[i] - span : order[i] - span + size;
      starts[ranks[i] + 1]++;
    }
    for (let rank = 1; rank < classes; rank++) starts[rank] += starts[rank - 1];
    for (let i = 0; i < size; i++) order[starts[ranks[bySecondHalf[i]]]++] = bySecondHalf[i];
    classes = 0;
    for (let i = 0, first = -1, second = -1; i < size; i++) {
      const at = order[i];
      const later = ranks[at + span < size ? at + span : at + span - size];
      if (ranks[at] !== first || later !== second) classes++;
      first = ranks[at];
      second = later;
      next[at] = classes - 1;
    }
    [ranks, next] = [next, ranks];
    if (classes === size) break;
  }
  const last = new Uint8Array(size);
  for (let i = 0; i < size; i++) last[i] = block[(order[i] || size) - 1];
  return { last, origin: order.indexOf(0) };
}

export function restore({ last, origin }: Transformed): Uint8Array {
  const size = last.length;
  const starts = new Int32Array(257);
  for (let i = 0; i < size; i++) starts[last[i] + 1]++;
  for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
  // For each rotation, `the rank of the next << 8 | its own first byte`.
  const links = new Int32Array(size);
  for (let i = 0; i < size; i++) links[starts[last[i]]++] = (i << 8) | last[i];
  const block = new Uint8Array(size);
  for (let i = 0, link = links[origin]; i < size; i++, link = links[link >> 8]) block[i] = link;
  return block;
}
