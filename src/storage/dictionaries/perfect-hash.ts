/** Finding a pilot for each bucket of a HashedIndex. The fullest buckets go first, while most slots are free. */
import { firstWord, type HashedIndex, piloted, secondWord } from '../../functions/dictionaries/key-index.ts';
import { sharedMemory } from '../../runtime/memory.ts';

const FULLEST = 0.96;
const LEAST_BITS = 4;
const PILOTS = 2 ** 16;

/** The positions of the items, by their groups, and where each group starts among them. */
function grouped(groups: Int32Array, count: number): { members: Int32Array; starts: Int32Array } {
  const [members, starts] = [new Int32Array(groups.length), new Int32Array(count + 2)];
  for (let i = 0; i < groups.length; i++) starts[groups[i] + 2]++;
  for (let group = 2; group < starts.length; group++) starts[group] += starts[group - 1];
  for (let i = 0; i < groups.length; i++) members[starts[groups[i] + 1]++] = i;
  return { members, starts };
}

/** The keys in the order of their buckets. */
interface Keys {
  readonly rows: Int32Array;
  readonly firstWords: Int32Array;
  readonly secondWords: Int32Array;
}

/** Leaves each key once at the front of a bucket, and says how many those are. */
function distinct({ rows, firstWords, secondWords }: Keys, from: number, to: number, firsts: Int32Array): number {
  let end = from;
  for (let i = from; i < to; i++) {
    let same = from;
    while (same < end && (firstWords[same] !== firstWords[i] || secondWords[same] !== secondWords[i])) same++;
    if (same === end) {
      rows[end] = rows[i];
      firstWords[end] = firstWords[i];
      secondWords[end++] = secondWords[i];
    }
    firsts[rows[i]] = rows[same];
  }
  return end - from;
}

/** Takes the slots of some keys under a pilot, if all are free. */
function claim(
  secondWords: Int32Array,
  from: number,
  to: number,
  pilot: number,
  shift: number,
  taken: Uint8Array,
): boolean {
  for (let i = from; i < to; i++) {
    const slot = piloted(secondWords[i], pilot) >>> shift;
    if (taken[slot] === 1) {
      while (i > from) taken[piloted(secondWords[--i], pilot) >>> shift] = 0;
      return false;
    }
    taken[slot] = 1;
  }
  return true;
}

/** A key is two words. `firsts` gets for each row the one that counts for its key: the first, or the last. */
export function perfectHash(words: Int32Array, firsts: Int32Array, lastCounts: boolean): HashedIndex {
  const missing = firsts.length;
  const [seed, bits] = [
    (Math.random() * 2 ** 32) | 0,
    Math.max(Math.ceil(Math.log2((missing + 1) / FULLEST)), LEAST_BITS),
  ];
  const pilots = sharedMemory.zeroed(Uint16Array, 2 ** (bits - 2));
  const seconds = firsts.map((_, row) => secondWord(seed, words[row * 2], words[row * 2 + 1]));
  const firstOf = (row: number) => firstWord(seconds[row], words[row * 2 + 1]);
  const { members: rows, starts } = grouped(
    firsts.map((_, row) => firstOf(row) >>> (34 - bits)),
    pilots.length,
  );
  for (let bucket = 0; lastCounts && bucket < pilots.length; bucket++)
    rows.subarray(starts[bucket], starts[bucket + 1]).reverse();
  const keys = { rows, firstWords: rows.map(firstOf), secondWords: rows.map((row) => seconds[row]) };
  const sizes = new Int32Array(pilots.length).map((_, bucket) =>
    distinct(keys, starts[bucket], starts[bucket + 1], firsts),
  );
  const [taken, slots] = [new Uint8Array(2 ** bits), sharedMemory.allocate(Int32Array, 2 ** (bits + 1)).fill(missing)];
  for (const bucket of grouped(sizes, sizes.reduce((a, b) => Math.max(a, b)) + 1).members.reverse()) {
    const [from, to] = [starts[bucket], starts[bucket] + sizes[bucket]];
    let pilot = 0;
    // Another seed makes other buckets.
    while (!claim(keys.secondWords, from, to, pilot, 32 - bits, taken))
      if (++pilot === PILOTS) return perfectHash(words, firsts, lastCounts);
    pilots[bucket] = pilot;
    for (let i = from; i < to; i++) {
      const place = piloted(keys.secondWords[i], pilot);
      const at = (place >>> (32 - bits)) * 2;
      slots[at] = keys.firstWords[i];
      slots[at + 1] = (place << bits) | rows[i];
    }
  }
  return { kind: 'hashed', slots, missing, seed, pilots, bits };
}
