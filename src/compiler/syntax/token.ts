export interface Token {
  /** A `word` is bare, and may be a keyword; a `name` is quoted. An `error` fails only once the parser reaches it. */
  readonly kind: 'word' | 'name' | 'string' | 'number' | 'symbol' | 'end' | 'error';
  /** Quotes and escapes are undone. A string's is a byte string; an error's is its message. */
  readonly text: string;
  /** What the grammar matches: a word in upper case, or a symbol. Empty for other kinds. */
  readonly key: string;
  readonly at: number;
  readonly end: number;
}

export function makeToken(kind: Token['kind'], text: string, at: number, end: number): Token {
  const key = kind === 'word' ? text.toUpperCase() : kind === 'symbol' ? text : '';
  return { kind, text, key, at, end };
}

export const isName = (token: Token): boolean => token.kind === 'word' || token.kind === 'name';
