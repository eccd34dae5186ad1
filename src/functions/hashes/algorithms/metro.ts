/** The first variant of J. Andrew Rogers's MetroHash64, with a seed of 0. */
import type { Word } from '../../../runtime/wasm/word-program.ts';

const K = [0xc83a91e1, 0x8648dbdb, 0x7bdec03b, 0x2f5870a5];

/** After the last block: the lane that changes, the two whose sum is multiplied, and the one added to the product. */
const CROSSINGS = [
  [2, 0, 3, 1],
  [3, 1, 2, 0],
  [0, 0, 2, 3],
  [1, 1, 3, 2],
];
const TAILS = [
  [8, 33],
  [4, 15],
  [2, 13],
  [1, 25],
] as const;

export function metro64(length: Word): Word[] {
  const p = length.program;
  const [hash, at] = [p.variable(p.word(K[2]).mul(K[0]).add(length)), p.variable(0)];
  p.if(p.word(32).atMost(length), () => {
    const lanes = K.map(() => p.variable(hash));
    p.forBlocks(at, length, 32, () => {
      for (const [i, lane] of lanes.entries()) {
        const added = lane.add(at.load(8 * i).mul(K[i]));
        lane.set(added.rotr(29).add(lanes[i ^ 2]));
      }
    });
    for (const [i, [target, a, b, c]] of CROSSINGS.entries()) {
      const sum = lanes[a].add(lanes[b]).mul(K[i % 2]);
      const turned = sum.add(lanes[c]).rotr(33);
      lanes[target].set(lanes[target].xor(turned.mul(K[1 - (i % 2)])));
    }
    hash.set(hash.add(lanes[0].xor(lanes[1])));
  });
  p.forBlocks(at, length, 16, () => {
    const first = hash.add(at.load().mul(K[0])).rotr(33).mul(K[1]);
    const second = hash.add(at.load(8).mul(K[1])).rotr(33).mul(K[2]);
    const crossed = first.xor(first.mul(K[0]).rotr(35).add(second));
    hash.set(hash.add(second.xor(second.mul(K[3]).rotr(35).add(crossed))));
  });
  for (const [size, turn] of TAILS) {
    p.forBlocks(at, length, size, () => {
      const added = hash.add(at.load(0, size).mul(K[3]));
      hash.set(added.xor(added.rotr(turn).mul(K[1])));
    });
  }
  const stir = (word: Word) => word.xor(word.rotr(33));
  return [stir(stir(hash).mul(K[0]))];
}
