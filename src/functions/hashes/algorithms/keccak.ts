/** The Keccak sponge of FIPS 202. Lane (x, y) is at x + 5y. */
import { TABLE, type Word } from '../../../runtime/wasm/word-program.ts';

const ROUNDS = 24;

/** The output of an 8-bit feedback register, seven bits a round, at the places 2^j - 1. */
function roundConstants(): bigint[] {
  let register = 1;
  return Array.from({ length: ROUNDS }, () => {
    let constant = 0n;
    for (let j = 0; j < 7; j++) {
      constant |= BigInt(register & 1) << BigInt(2 ** j - 1);
      register = (register << 1) ^ (register & 0x80 ? 0x171 : 0);
    }
    return constant;
  });
}

function round(lanes: readonly Word[], constant: Word): Word[] {
  const parities = lanes.slice(0, 5).map((lane, x) => lane.xor(...[5, 10, 15, 20].map((row) => lanes[row + x])));
  const effects = parities.map((_, x) => parities[(x + 4) % 5].xor(parities[(x + 1) % 5].rotl(1)));
  const mixed = lanes.map((lane, i) => lane.xor(effects[i % 5]));
  const moved = [...mixed];
  for (let t = 0, x = 1, y = 0; t < 24; t++) {
    const turned = mixed[x + 5 * y].rotl((((t + 1) * (t + 2)) / 2) % 64);
    [x, y] = [y, (2 * x + 3 * y) % 5];
    moved[x + 5 * y] = turned;
  }
  const right = (i: number, step: number) => moved[i - (i % 5) + ((i + step) % 5)];
  const next = moved.map((lane, i) => lane.xor(right(i, 1).not().and(right(i, 2))));
  return next.with(0, next[0].xor(constant));
}

export const keccakRate = (digestBytes: number): number => 200 - 2 * digestBytes;

/** The padding starts with `suffix`: 1 in the original Keccak, and 6 in SHA-3. */
export function keccak(length: Word, digestBytes: number, suffix: number): Word[] {
  const p = length.program;
  const rate = keccakRate(digestBytes);
  p.start.store(TABLE, ...roundConstants().map((constant) => p.word(constant)));
  length.store(0, p.word(suffix), ...Array<Word>(rate / 8).fill(p.word(0)));
  const lanes = Array.from({ length: 25 }, () => p.variable(0));
  const at = p.variable(0);
  p.forBlocks(at, length.add(rate), rate, () => {
    const absorbing = lanes.slice(0, rate / 8);
    for (const [i, lane] of absorbing.entries()) lane.set(lane.xor(at.load(8 * i)));
    const last = absorbing[rate / 8 - 1];
    p.if(length.below(at.add(rate)), () => last.set(last.xor(1n << 63n)));
    const constant = p.variable(0);
    p.forBlocks(constant, p.word(8 * ROUNDS), 8, () => p.assign(lanes, round(lanes, constant.load(TABLE))));
  });
  return lanes.slice(0, Math.ceil(digestBytes / 8));
}
