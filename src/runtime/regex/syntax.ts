/**
 * Reads the everyday part of RE2's syntax. Whatever lies outside it, a mistake included, is left for RE2 itself to
 * judge, so this may refuse too much but must never accept what RE2 reads differently.
 */
import { asciiMatching, type CharacterSet, complement, setOf, union, withBothCases } from './character-set.ts';

export type Assertion = '^' | '$' | '\\b' | '\\B';

export type Pattern =
  | { readonly kind: 'set'; readonly set: CharacterSet }
  | { readonly kind: 'assertion'; readonly assertion: Assertion }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'capture'; readonly body: Pattern }
  | {
      readonly kind: 'repeat';
      readonly body: Pattern;
      readonly min: number;
      readonly max: number;
      readonly lazy: boolean;
    };

const MAX_LENGTH = 1000;
const MAX_RANGE = 128;
const MAX_COUNT = 1000;
const ASSERTIONS = new Map<string, Assertion>([
  ['^', '^'],
  ['\\A', '^'],
  ['$', '$'],
  ['\\z', '$'],
  ['\\b', '\\b'],
  ['\\B', '\\B'],
]);
const CONTROLS = new Map(Object.entries({ a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 }));
/** RE2's \s lacks the vertical tab. */
const CLASSES = new Map(Object.entries({ d: /\d/, w: /\w/, s: /[\t\n\f\r ]/ }));
const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: /[\dA-Za-z]/,
    alpha: /[A-Za-z]/,
    blank: /[\t ]/,
    digit: /\d/,
    graph: /[!-~]/,
    lower: /[a-z]/,
    print: /[ -~]/,
    punct: /[!-/:-@[-`{-~]/,
    space: /\s/,
    upper: /[A-Z]/,
    word: /\w/,
    xdigit: /[\dA-Fa-f]/,
  }),
);
const LINE_FEED = 10;

const OUTSIDE = Symbol('outside the everyday syntax');

function giveUp(): never {
  throw OUTSIDE;
}

class Reader {
  groupCount = 0;
  private readonly source: string;
  private at = 0;
  private ignoreCase = false;
  private dotAll = true;

  constructor(source: string) {
    this.source = source;
  }

  whole(): Pattern {
    const flags = this.take(/\(\?(i?)s?(-s)?(?<!\?)\)/y);
    this.ignoreCase = Boolean(flags?.[1]);
    this.dotAll = !flags?.[2];
    const pattern = this.choice();
    return this.at === this.source.length ? pattern : giveUp();
  }

  private take(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.at;
    const found = token.exec(this.source) ?? undefined;
    if (found) this.at = token.lastIndex;
    return found;
  }

  private choice(): Pattern {
    const parts = [this.sequence()];
    while (this.take(/\|/y)) parts.push(this.sequence());
    return parts.length > 1 ? { kind: 'choice', parts } : parts[0];
  }

  private sequence(): Pattern {
    const parts: Pattern[] = [];
    while (!this.take(/(?=[|)]|$)/y)) parts.push(this.repeated(this.atom()));
    return { kind: 'sequence', parts };
  }

  private repeated(body: Pattern): Pattern {
    const found = this.take(/(?:([*+?])|\{(0|[1-9]\d*)(?:(,)(0|[1-9]\d*)?)?\})(\?)?/y);
    if (!found) return body;
    const [, sign, least, comma, most, lazy] = found;
    const min = sign ? Number(sign === '+') : Number(least);
    const max = sign === '?' ? 1 : sign || comma ? Number(most ?? Infinity) : min;
    if (min > max || max === 0 || (max === Infinity ? min : max) > MAX_COUNT) giveUp();
    return { kind: 'repeat', body, min, max, lazy: Boolean(lazy) };
  }

  private atom(): Pattern {
    const assertion = ASSERTIONS.get(this.take(/[$^]|\\[AzbB]/y)?.[0] ?? '');
    if (assertion) return { kind: 'assertion', assertion };
    const opening = this.take(/\((\?:)?/y);
    if (!opening) return { kind: 'set', set: this.step() };
    if (!opening[1]) this.groupCount++;
    const body = this.choice();
    if (!this.take(/\)/y)) giveUp();
    return opening[1] ? body : { kind: 'capture', body };
  }

  private step(): CharacterSet {
    if (this.take(/\./y)) return complement(setOf(this.dotAll ? [] : [LINE_FEED])) ?? giveUp();
    if (this.take(/\[/y)) return this.bracketed();
    if (this.take(/[*+?]|\{[\d,]/y)) giveUp();
    return this.namedClass() ?? this.cased(setOf([this.character()]));
  }

  private cased(set: CharacterSet): CharacterSet {
    return this.ignoreCase ? (withBothCases(set) ?? giveUp()) : set;
  }

  private namedClass(): CharacterSet | undefined {
    const letter = this.take(/\\([dws])/iy)?.[1];
    if (letter === undefined) return undefined;
    const set = this.cased(asciiMatching(CLASSES.get(letter.toLowerCase()) ?? giveUp()));
    return CLASSES.has(letter) ? set : (complement(set) ?? giveUp());
  }

  private posixClass(): CharacterSet | undefined {
    if (!this.take(/\[:/y)) return undefined;
    const name = this.take(/([a-z]+):\]/y)?.[1] ?? '';
    return this.cased(asciiMatching(POSIX_CLASSES.get(name) ?? giveUp()));
  }

  private bracketed(): CharacterSet {
    const negated = this.take(/\^/y);
    const parts: CharacterSet[] = [];
    do {
      parts.push(this.posixClass() ?? this.namedClass() ?? this.cased(this.range()));
    } while (!this.take(/\]/y));
    return negated ? (complement(union(parts)) ?? giveUp()) : union(parts);
  }

  private range(): CharacterSet {
    const first = this.character();
    const last = this.take(/-(?!\])/y) ? this.character() : first;
    if (last < first || last - first >= MAX_RANGE || (first < 0xd800 && last > 0xd7ff)) giveUp();
    return setOf(Array.from({ length: last - first + 1 }, (_, i) => first + i));
  }

  private character(): number {
    const [, hex, control, plain] = this.take(/\\x([\da-fA-F]{2})|\\([atnvfr])|(\\[ -/:-@[-`{-~]|[^\\])/uy) ?? giveUp();
    if (hex) return Number.parseInt(hex, 16);
    return (control ? CONTROLS.get(control) : plain.codePointAt(plain[0] === '\\' ? 1 : 0)) ?? giveUp();
  }
}

/** `source` is ordinary text. */
export function parsePattern(source: string): { pattern: Pattern; groupCount: number } | undefined {
  if (source.length > MAX_LENGTH) return undefined;
  const reader = new Reader(source);
  try {
    return { pattern: reader.whole(), groupCount: reader.groupCount };
  } catch (error) {
    if (error === OUTSIDE) return undefined;
    throw error;
  }
}
