/** SipHash-2-4, by Aumasson and Bernstein. */
import type { Word } from '../../../runtime/wasm/word-program.ts';

type State = readonly Word[];

const INITIAL = [0x736f6d6570736575n, 0x646f72616e646f6dn, 0x6c7967656e657261n, 0x7465646279746573n];

/** Two of these make a round. Each leaves its words in the places where the next wants them. */
function halfRound([a, b, c, d]: State, turnB: number, turnD: number): State {
  const [ab, cd] = [a.add(b), c.add(d)];
  return [cd, b.rotl(turnB).xor(ab), ab.rotl(32), d.rotl(turnD).xor(cd)];
}

function rounds(state: State, count: number): State {
  return count === 0 ? state : rounds(halfRound(halfRound(state, 13, 16), 17, 21), count - 1);
}

const flip = (state: State, index: number, bits: Word | number): State => state.with(index, state[index].xor(bits));
const absorb = (state: State, word: Word): State => flip(rounds(flip(state, 3, word), 2), 0, word);
const squeeze = ([first, ...rest]: State): Word => first.xor(...rest);

/** The state after the last word of the input. An empty key stands for zeros. */
function absorbAll(length: Word, key: readonly Word[], variant: number): State {
  const p = length.program;
  const initial = INITIAL.map((constant, i) => p.word(constant).xor(key[i % 2] ?? 0));
  const state = flip(initial, 1, variant).map((word) => p.variable(word));
  const at = p.variable(0);
  p.forBlocks(at, length, 8, () => p.assign(state, absorb(state, at.load())));
  return absorb(state, at.loadPart(length.and(7)).or(length.shl(56)));
}

const finished = (length: Word, key: readonly Word[]): State => rounds(flip(absorbAll(length, key, 0), 2, 0xff), 4);

export const sip64 = (length: Word, key: readonly Word[]): Word[] => [squeeze(finished(length, key))];

/** ClickHouse's own widening, which is older than the authors': the 64-bit hash before its halves are joined. */
export function sip128(length: Word, key: readonly Word[]): Word[] {
  const state = finished(length, key);
  return [squeeze(state.slice(0, 2)), squeeze(state.slice(2))];
}

export function sip128Reference(length: Word, key: readonly Word[]): Word[] {
  const state = rounds(flip(absorbAll(length, key, 0xee), 2, 0xee), 4);
  return [squeeze(state), squeeze(rounds(flip(state, 1, 0xdd), 4))];
}
