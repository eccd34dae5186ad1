/** FarmHash's variant "te", which x86-64 takes from 512 bytes on. It is defined on vectors, here pairs of words. */
import type { Program, Term, Word } from '../../../runtime/wasm/word-program.ts';
import { K1, K2 } from './city.ts';
import { scalarFarmHash } from './farm.ts';

type Vector = readonly Word[];

/** Where each byte of a shuffled vector comes from. */
const SHUFFLE = [1, 3, 7, 0, 13, 14, 2, 12, 9, 6, 15, 8, 5, 10, 11, 4];
/** For the four 32-bit lanes. */
const FACTORS = [0xcc9e2d51, 0x343e33ed, 0x4554fa03, 0xbdd63339];

/**
 * The state is the vectors a to l, and z is 16 bytes of input. A step changes the vector that it names first:
 * `+` adds, `^` flips, `=` copies, `~` shuffles, `*` multiplies by the factors, and `:` exchanges the two.
 */
const SEEDING = 'c=a c~ d=b d~ e=a e^b f=b f^c g=c g^e i=c i* l+c';
/** A line for each 16 bytes of a block. */
const BLOCK = [
  'a+z b~ c^a e^z e^b a:g',
  'f+z g~ i~ h^f a^z a^g f:l',
  'b+z c~ e~ f^z f^c k:e',
  'g+z h~ a~ i^g b^z b+h',
  'c+z f~ e+c g^z g^l i:c',
  'h^z i~ b~ a+h c+z c+i b:h',
  'e~ g~ i* f^l h^z h+e g:a',
  'i+z a~ c~ b^i k^z k^a l:f',
  'e+z f~ h~ g+e i^z i^f e:k',
  'a+z b~ c+a e^z e^b',
  'f+z g~ i~ h^f a^z a^g c:i',
  'b+z c~ e~ f* f^z f^c h:b',
  'g+z h~ a~ i+g b^z b^h a:g',
  'c+z f~ e^c g^z g^j f:l',
  'h+z i~ b~ a^h c^z c^i k:e',
  'd+z e~ g~ h* f+d h^z h^e d:j',
];
const ENDING = 'a* a~ a* d* d~ d* j* j~ j* b* b~ b* a+l d^h j+i b+k e+d f+j g^b c+a';
/** The vectors whose bytes are hashed at the end. */
const KEPT = 'adjbefgc';

const indexOf = (name: string): number => name.charCodeAt(0) - 0x61;

function shuffled(vector: Vector): Vector {
  const byte = (from: number) => vector[from >> 3].shr(8 * (from & 7)).and(0xff);
  const placed = SHUFFLE.map((from, to) => byte(from).shl(8 * (to & 7)));
  return [0, 8].map((first) => placed[first].or(...placed.slice(first + 1, first + 8)));
}

function multiplied(vector: Vector): Vector {
  return vector.map((word, i) => {
    const upper = word.shr(32).mul(FACTORS[2 * i + 1]);
    return upper.shl(32).or(word.mul(FACTORS[2 * i]).and(0xffffffff));
  });
}

function apply(steps: string, before: readonly Vector[], z: Vector = []): Vector[] {
  const state = [...before];
  for (const [name, operator, otherName = name] of steps.split(' ')) {
    const [own, other] = [state[indexOf(name)], otherName === 'z' ? z : state[indexOf(otherName)]];
    const set = (vector: Vector, target = name) => state.splice(indexOf(target), 1, vector);
    if (operator === '+') set(own.map((word, i) => word.add(other[i])));
    else if (operator === '^') set(own.map((word, i) => word.xor(other[i])));
    else if (operator === '~') set(shuffled(own));
    else if (operator === '*') set(multiplied(own));
    else set(other);
    if (operator === ':') set(own, otherName);
  }
  return state;
}

function seeded(p: Program): Vector[] {
  const scalar = (term: Term) => [p.word(term), p.word(0)];
  const inEveryLane = (word: Word) => Array<Word>(2).fill(word.and(0xffffffff).mul(0x100000001));
  const third = p.word((K2 + 113n) * (K1 + 9n));
  const fourth = p.word(K2).rotr(23).add(27).mul(p.word(K1).rotr(30).add(111));
  const unset = scalar(0);
  const state = [scalar(K2), scalar(K1), unset, unset, unset, unset, unset, inEveryLane(third.shr(32)), unset];
  return apply(SEEDING, [...state, ...[fourth.shr(32), fourth, third].map(inEveryLane)]);
}

function vectorHash(length: Word): Word[] {
  const p = length.program;
  const state = seeded(p).map((vector) => vector.map((word) => p.variable(word)));
  const update = (steps: string, z: Vector) => p.assign(state.flat(), apply(steps, state, z).flat());
  const at = p.variable(0);
  p.forBlocks(at, length, 256, () => {
    for (const [i, steps] of BLOCK.entries()) update(steps, [at.load(16 * i), at.load(16 * i + 8)]);
  });
  update('g* g+z', [length, p.word(0)]);
  p.if(at.below(length), () => {
    const [low, high] = state[indexOf('i')];
    update('h+z', [low.shr(32).or(high.shl(32)), high.shr(32).or(low.shl(32))]);
    // The scalar hash reads from the start of the input, so the rest is moved there.
    p.start.store(0, ...Array.from({ length: 32 }, (_, i) => at.load(8 * i)));
    update('i* i+z', [...scalarFarmHash(length.sub(at)), p.word(0)]);
  });
  const ended = apply(ENDING, state);
  p.start.store(0, ...[...KEPT].flatMap((name) => ended[indexOf(name)]));
  return scalarFarmHash(p.word(16 * KEPT.length));
}

export function farmHash(length: Word): Word[] {
  return length.program.upTo(length, [[511, () => scalarFarmHash(length)]], () => vectorHash(length));
}
