/**
 * Programs on unsigned machine words, which JavaScript lacks: a 64-bit product costs it a dozen instructions or an
 * allocation. Calling a method of a Word records an instruction. So a program reads like its algorithm, and loops of
 * JavaScript around the calls unroll it.
 */

export type Bits = 32 | 64;
export type Size = 1 | 2 | 4 | 8;
export type Arithmetic = 'add' | 'sub' | 'mul' | 'and' | 'or' | 'xor' | 'shl' | 'shr' | 'rotl' | 'rotr';
export type Comparison = 'equals' | 'below' | 'atMost';

/** Memory holds the result, then a table for the program's own use, then the input. Positions count from the input. */
export const INPUT_ADDRESS = 512;
export const RESULT = -INPUT_ADDRESS;
export const TABLE = -256;

export type Instruction =
  | { readonly kind: 'parameter'; readonly to: Word; readonly index: number }
  | { readonly kind: 'copy'; readonly to: Word; readonly from: Word }
  | {
      readonly kind: 'binary';
      readonly to: Word;
      readonly operator: Arithmetic | Comparison;
      readonly left: Word;
      readonly right: Word;
    }
  | { readonly kind: 'load'; readonly to: Word; readonly size: Size; readonly at: Word; readonly offset: number }
  | { readonly kind: 'store'; readonly from: Word; readonly at: Word; readonly offset: number }
  | { readonly kind: 'if'; readonly test: Word; readonly yes: Block; readonly no: Block }
  | { readonly kind: 'while'; readonly head: Block; readonly test: Word; readonly body: Block };

export type Block = readonly Instruction[];

/** A literal takes the width of the word that it meets. */
export type Term = Word | number | bigint;

/** Arithmetic wraps, and is on words of one width. Shifts and rotations count modulo the width. */
export class Word {
  readonly program: Program;
  readonly bits: Bits;
  /** The number of a register, or a constant. */
  readonly source: number | bigint;

  constructor(program: Program, bits: Bits, source: number | bigint) {
    this.program = program;
    this.bits = bits;
    this.source = source;
  }

  #apply(operator: Arithmetic | Comparison, term: Term, bits = this.bits): Word {
    const [to, right] = [this.program.register(bits), this.program.word(term, this.bits)];
    this.program.record({ kind: 'binary', to, operator, left: this, right });
    return to;
  }

  #fold(operator: Arithmetic, terms: readonly Term[]): Word {
    return terms.reduce<Word>((result, term) => result.#apply(operator, term), this);
  }

  add(...terms: Term[]): Word {
    return this.#fold('add', terms);
  }

  sub(term: Term): Word {
    return this.#apply('sub', term);
  }

  mul(term: Term): Word {
    return this.#apply('mul', term);
  }

  and(term: Term): Word {
    return this.#apply('and', term);
  }

  or(...terms: Term[]): Word {
    return this.#fold('or', terms);
  }

  xor(...terms: Term[]): Word {
    return this.#fold('xor', terms);
  }

  not(): Word {
    return this.xor(-1);
  }

  shl(count: Term): Word {
    return this.#apply('shl', count);
  }

  shr(count: Term): Word {
    return this.#apply('shr', count);
  }

  rotl(count: Term): Word {
    return this.#apply('rotl', count);
  }

  rotr(count: Term): Word {
    return this.#apply('rotr', count);
  }

  /** x ^ (x >> count), by which hashes bring high bits down. */
  xorShift(count: number): Word {
    return this.xor(this.shr(count));
  }

  swapBytes(): Word {
    if (this.bits === 32) return this.and(0x00ff00ff).rotr(8).or(this.and(0xff00ff00).rotl(8));
    return this.shr(32).resize(32).swapBytes().resize(64).or(this.resize(32).swapBytes().resize(64).shl(32));
  }

  /** Comparisons give a 32-bit 0 or 1. */
  equals(term: Term): Word {
    return this.#apply('equals', term, 32);
  }

  below(term: Term): Word {
    return this.#apply('below', term, 32);
  }

  atMost(term: Term): Word {
    return this.#apply('atMost', term, 32);
  }

  /** A copy, cut or filled with zeros. */
  resize(bits: Bits): Word {
    return this.program.register(bits).set(this);
  }

  /** Changes a variable of the program. */
  set(term: Term): this {
    this.program.record({ kind: 'copy', to: this, from: this.program.word(term, this.bits) });
    return this;
  }

  /** The little-endian bytes at this position plus the offset, as a 64-bit word. */
  load(offset = 0, size: Size = 8): Word {
    const to = this.program.register(64);
    this.program.record({ kind: 'load', to, size, at: this, offset });
    return to;
  }

  load32(offset = 0): Word {
    return this.load(offset, 4).resize(32);
  }

  /** The first `count` bytes at this position, which are fewer than 8. */
  loadPart(count: Word): Word {
    return this.load().and(this.program.word(1).shl(count.shl(3)).sub(1));
  }

  /** Writes the words one after another, from this position plus the offset. */
  store(offset: number, ...words: readonly Word[]): void {
    let next = offset;
    for (const from of words) {
      this.program.record({ kind: 'store', from, at: this, offset: next });
      next += from.bits / 8;
    }
  }
}

export class Program {
  readonly registers: Bits[] = [];
  readonly body: Instruction[] = [];
  parameters = 0;
  /** The position of the input's first byte. Positions are 64-bit words. */
  readonly start = this.word(0);
  #block = this.body;

  record(instruction: Instruction): void {
    this.#block.push(instruction);
  }

  register(bits: Bits): Word {
    return new Word(this, bits, this.registers.push(bits) - 1);
  }

  word(term: Term, bits: Bits = 64): Word {
    return term instanceof Word ? term : new Word(this, bits, BigInt.asUintN(bits, BigInt(term)));
  }

  /** A word that may be `set`, which is how a value leaves a branch or goes round a loop. */
  variable(initial: Term, bits: Bits = 64): Word {
    const word = this.word(initial, bits);
    return word.resize(word.bits);
  }

  /** Sets all the variables at once: a value may be another of them. */
  assign(variables: readonly Word[], values: readonly Word[]): void {
    const copies = values.map((value) => this.variable(value));
    for (const [i, variable] of variables.entries()) variable.set(copies[i]);
  }

  /** The caller's next argument. A 64-bit one is passed as two, the low half first. */
  parameter(bits: Bits): Word {
    if (bits === 64) return this.parameter(32).resize(64).or(this.parameter(32).resize(64).shl(32));
    const to = this.register(32);
    this.record({ kind: 'parameter', to, index: this.parameters++ });
    return to;
  }

  #nested<Result>(write: () => Result): [Block, Result] {
    const [outer, block] = [this.#block, []];
    this.#block = block;
    const result = write();
    this.#block = outer;
    return [block, result];
  }

  if(test: Word, yes: () => void, no: () => void = () => {}): void {
    this.record({ kind: 'if', test, yes: this.#nested(yes)[0], no: this.#nested(no)[0] });
  }

  while(condition: () => Word, body: () => void): void {
    const [head, test] = this.#nested(condition);
    this.record({ kind: 'while', head, test, body: this.#nested(body)[0] });
  }

  /** Runs the body for each whole `size` bytes from the variable `at` to `end`, and leaves `at` after the last. */
  forBlocks(at: Word, end: Word, size: number, body: () => void): void {
    this.while(
      () => at.add(size).atMost(end),
      () => {
        body();
        at.set(at.add(size));
      },
    );
  }

  /** The 64-bit words of the first case whose limit the value does not pass. */
  upTo(value: Word, cases: readonly (readonly [limit: number, result: () => Word[]])[], beyond: () => Word[]): Word[] {
    if (cases.length === 0) return beyond();
    const [[limit, within], ...rest] = cases;
    let results: Word[] = [];
    this.if(
      value.atMost(limit),
      () => {
        results = within().map((word) => this.variable(word));
      },
      () => this.assign(results, this.upTo(value, rest, beyond)),
    );
    return results;
  }
}
