/** Matching a regular expression over bytes with up to so many insertions, deletions and substitutions. */
import { fail } from '../../runtime/errors.ts';
import type { Assertion, Pattern } from '../../runtime/regex/syntax.ts';

const MAX_STATES = 100_000;
const ACCEPT = 0;

/** A state of Thompson's automaton. It reads a byte, or checks an assertion, or leads on freely. */
interface State {
  readonly reads?: (byte: number) => boolean;
  readonly assertion?: Assertion;
  readonly next: number[];
}

const isWordByte = (text: string, at: number): boolean => /\w/.test(text.charAt(at));

function holds(assertion: Assertion, text: string, at: number): boolean {
  if (assertion === '^') return at === 0;
  if (assertion === '$') return at === text.length || (at === text.length - 1 && text[at] === '\n');
  return (isWordByte(text, at - 1) !== isWordByte(text, at)) === (assertion === '\\b');
}

/** Keeps the fewest edits that reach each state, so a text takes time in proportion to its length. */
export class FuzzyAutomaton {
  private readonly states: State[] = [{ next: [] }];
  private readonly first: number;
  private readonly distance: number;

  /** The pattern's characters are bytes. */
  constructor(pattern: Pattern, distance: number) {
    this.first = this.build(pattern, ACCEPT);
    this.distance = distance;
  }

  get hasWordBoundary(): boolean {
    return this.states.some(({ assertion }) => assertion === '\\b' || assertion === '\\B');
  }

  /** Where the match ends that ends first, or -1. */
  earliestEnd(text: string): number {
    const { states, distance } = this;
    let edits = new Map<number, number>();
    for (let at = 0; ; at++) {
      this.reach(edits, this.first, 0, text, at);
      if (edits.has(ACCEPT)) return at;
      if (at === text.length) return -1;
      const byte = text.charCodeAt(at);
      const after = new Map<number, number>();
      for (const [state, count] of edits) {
        const { reads, next } = states[state];
        if (reads) this.reach(after, next[0], reads(byte) ? count : count + 1, text, at + 1);
        if (count < distance) this.reach(after, state, count + 1, text, at + 1);
      }
      edits = after;
    }
  }

  /** Notes a way to a state, and to all that follow from it without reading. To pass over a byte of the pattern is an edit. */
  private reach(edits: Map<number, number>, first: number, firstCount: number, text: string, at: number): void {
    if (firstCount > this.distance) return;
    const pending = [first, firstCount];
    // In the order found, so that a state is seldom reached first by a longer way.
    for (let i = 0; i < pending.length; i += 2) {
      const state = pending[i];
      const count = pending[i + 1];
      if (count >= (edits.get(state) ?? this.distance + 1)) continue;
      edits.set(state, count);
      const { reads, assertion, next } = this.states[state];
      if (assertion && !holds(assertion, text, at)) continue;
      for (const following of next) pending.push(following, reads ? count + 1 : count);
    }
  }

  private add(state: State): number {
    if (this.states.length === MAX_STATES) fail('BAD_ARGUMENTS', 'The pattern is too large for a fuzzy match');
    return this.states.push(state) - 1;
  }

  /** The first state of a pattern that leads to `then`. */
  private build(pattern: Pattern, then: number): number {
    switch (pattern.kind) {
      case 'set': {
        const { members, allWide } = pattern.set;
        return this.add({ reads: (byte) => members.has(byte) || (allWide && byte > 127), next: [then] });
      }
      case 'assertion':
        return this.add({ assertion: pattern.assertion, next: [then] });
      case 'sequence':
        return pattern.parts.reduceRight((rest, part) => this.build(part, rest), this.add({ next: [then] }));
      case 'choice':
        return this.add({ next: pattern.parts.map((part) => this.build(part, then)) });
      case 'capture':
        return this.build(pattern.body, then);
      case 'repeat':
        return this.buildRepeat(pattern, then);
    }
  }

  private buildRepeat({ body, min, max }: Extract<Pattern, { kind: 'repeat' }>, then: number): number {
    let first = then;
    if (max === Infinity) {
      first = this.add({ next: [then] });
      this.states[first].next.push(this.build(body, first));
    } else {
      for (let i = min; i < max; i++) first = this.add({ next: [then, this.build(body, first)] });
    }
    for (let i = 0; i < min; i++) first = this.build(body, first);
    return first;
  }
}
