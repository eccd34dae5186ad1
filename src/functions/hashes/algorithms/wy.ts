/** Wang Yi's wyhash, version "final 3", with a seed of 0. */
import type { Word } from '../../../runtime/wasm/word-program.ts';
import { foldedProduct } from './integer.ts';

const SECRET = [0xa0761d6478bd642fn, 0xe7037ed1a0b428dbn, 0x8ebc6af09c88c6e3n, 0x589965cc75374cc3n];

export function wy64(length: Word): Word[] {
  const p = length.program;
  const [seed, at, zero] = [p.variable(SECRET[0]), p.variable(0), p.word(0)];
  const mix = (lane: Word, index: number) => {
    lane.set(foldedProduct(at.load(16 * index).xor(SECRET[index + 1]), at.load(16 * index + 8).xor(lane)));
  };
  const upTo3 = () => [at.load(0, 1).shl(16).or(length.shr(1).load(0, 1).shl(8), length.load(-1, 1)), zero];
  const upTo16 = () => {
    const step = length.shr(3).shl(2);
    return [at.load(0, 4).shl(32).or(step.load(0, 4)), length.load(-4, 4).shl(32).or(length.sub(step).load(-4, 4))];
  };
  const long = () => {
    // Without a whole block the two extra lanes stay equal, and cancel.
    const lanes = [seed, p.variable(seed), p.variable(seed)];
    p.forBlocks(at, length.sub(1), 48, () => lanes.forEach(mix));
    seed.set(seed.xor(lanes[1], lanes[2]));
    p.forBlocks(at, length.sub(1), 16, () => mix(seed, 0));
    return [length.load(-16), length.load(-8)];
  };
  const [a, b] = p.upTo(
    length,
    [
      [0, () => [zero, zero]],
      [3, upTo3],
      [16, upTo16],
    ],
    long,
  );
  return [foldedProduct(length.xor(SECRET[1]), foldedProduct(a.xor(SECRET[1]), b.xor(seed)))];
}
