import type { ErrorName } from '../../runtime/error-codes.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { COMMON_KEYWORDS, FOLLOWING_KEYWORDS } from './keywords.ts';
import { scanToken } from './lexer.ts';
import { failAt, mayHoldSecret } from './source.ts';
import { isName, type Token } from './token.ts';

const LONGEST_SHOWN = 40;

const showKey = (key: string): string => (/^\w/.test(key) ? key : `'${key}'`);

/** "A, B or C" */
function showChoice(keys: readonly string[]): string {
  const shown = keys.map(showKey);
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}` : shown[0];
}

/** The parser's place among the tokens. A "key" is a keyword in upper case, or a symbol. */
export class Cursor {
  readonly sql: string;
  token: Token;
  index = 0;
  depth = 0;
  /** How many tokens the tree holds more than once, as `x` is in what `x BETWEEN a AND b` becomes. */
  repeatedTokens = 0;
  /** Where INTERVAL proved to be a name. Remembering keeps nested attempts from doubling the work at each level. */
  readonly plainIntervals = new Set<number>();
  private readonly tokens: Token[];
  private readonly maxDepth: number;
  private bareAlias?: Token;

  constructor(sql: string, maxDepth: number) {
    this.sql = sql;
    this.maxDepth = maxDepth;
    this.token = scanToken(sql, 0);
    this.tokens = [this.token];
  }

  peek(ahead = 1): Token {
    const { tokens } = this;
    while (tokens.length <= this.index + ahead) {
      const last = tokens[tokens.length - 1];
      tokens.push(scanToken(this.sql, last.end, last));
    }
    return tokens[this.index + ahead];
  }

  /** Moves on, and gives the token passed. */
  next(): Token {
    const passed = this.token;
    this.skip(1);
    return passed;
  }

  /** Moves by any number of tokens, backwards too. */
  skip(count: number): void {
    this.token = this.peek(count);
    this.index += count;
  }

  /** Passes over whatever follows the current token, without reading it as SQL. */
  skipRest(): void {
    this.token = scanToken(this.sql, this.sql.length);
    this.tokens.splice(++this.index, this.tokens.length, this.token);
  }

  is(key: string): boolean {
    return this.token.key === key;
  }

  /** Whether nothing more of this statement follows. */
  atEnd(): boolean {
    return this.token.kind === 'end' || this.is(';');
  }

  accept(key: string): boolean {
    if (this.token.key !== key) return false;
    this.skip(1);
    return true;
  }

  /** Takes the whole phrase or nothing. */
  acceptAll(...keys: string[]): boolean {
    if (!keys.every((key, ahead) => this.peek(ahead).key === key)) return false;
    this.skip(keys.length);
    return true;
  }

  acceptOneOf<Key extends string>(keys: readonly Key[]): Key | undefined {
    const found = keys.find((key) => key === this.token.key);
    if (found) this.skip(1);
    return found;
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) this.unexpected(showKey(key), /^\w/.test(key) ? [key] : undefined);
  }

  expectOneOf<Key extends string>(keys: readonly Key[]): Key {
    return this.acceptOneOf(keys) ?? this.unexpected(showChoice(keys), keys);
  }

  name(what: string): string {
    return isName(this.token) ? this.next().text : this.unexpected(what);
  }

  /** A byte string. */
  string(what: string): string {
    return this.token.kind === 'string' ? this.next().text : this.unexpected(`${what} in single quotes`);
  }

  /** `AS name`, or where `bare` allows it a name alone. */
  alias(bare: boolean): string | undefined {
    if (this.accept('AS')) return this.name('an alias');
    if (!bare || !isName(this.token) || FOLLOWING_KEYWORDS.has(this.token.key)) return undefined;
    this.bareAlias = this.token;
    return this.next().text;
  }

  /** One item or more, separated by commas. */
  list<Item>(parseItem: (cursor: Cursor) => Item): Item[] {
    const items = [parseItem(this)];
    while (this.accept(',')) items.push(parseItem(this));
    return items;
  }

  /** The rest of a list whose bracket is open. It may be empty, and may end in a comma. */
  listUntil<Item>(close: string, parseItem: (cursor: Cursor) => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(close)) {
      items.push(parseItem(this));
      if (!this.accept(',') && !this.is(close)) this.unexpected(`',' or '${close}'`);
    }
    return items;
  }

  parenthesised<Result>(parse: (cursor: Cursor) => Result): Result {
    this.expect('(');
    const result = parse(this);
    this.expect(')');
    return result;
  }

  /** The caller puts `depth` back when it is done. */
  descend(): void {
    if (++this.depth <= this.maxDepth) return;
    this.fail('TOO_DEEP_RECURSION', `The query is nested more than ${this.maxDepth} levels deep`);
  }

  fail(codeName: ErrorName, message: string, at = this.token.at): never {
    return failAt(this.sql, at, codeName, message);
  }

  invalid(message: string, at = this.token.at): never {
    return this.fail('SYNTAX_ERROR', `Syntax error: ${message}`, at);
  }

  unsupported(what: string, at = this.token.at): never {
    return this.fail('NOT_IMPLEMENTED', `${what} is not supported`, at);
  }

  unexpected(expected: string, keywords: Iterable<string> = COMMON_KEYWORDS): never {
    const { token, bareAlias } = this;
    // In `SELECT a FORM t` the slip passes for an alias, and shows only at the token after it.
    if (bareAlias?.kind === 'word' && bareAlias === this.tokens[this.index - 1] && !this.atEnd()) {
      const hint = this.spelling(bareAlias, COMMON_KEYWORDS);
      const problem = `'${bareAlias.text}' reads as an alias, which ${this.show(token)} cannot follow`;
      if (hint && token.kind !== 'error') this.invalid(problem + hint, bareAlias.at);
    }
    if (token.kind === 'error') this.invalid(token.text);
    return this.invalid(`expected ${expected}, found ${this.show(token)}${this.spelling(token, keywords)}`);
  }

  private spelling(token: Token, keywords: Iterable<string>): string {
    const isStray = token.kind === 'word' && token.text.length > 1 && !COMMON_KEYWORDS.includes(token.key);
    return isStray ? suggestion(token.key, keywords) : '';
  }

  private show(token: Token): string {
    if (token.kind === 'end') return 'the end of the query';
    if (token.kind !== 'symbol' && mayHoldSecret(this.sql)) return `a ${token.kind}`;
    const written = this.sql.slice(token.at, token.end).replace(/\p{Cc}/gu, ' ');
    const clipped = written.length > LONGEST_SHOWN ? `${written.slice(0, LONGEST_SHOWN)}...` : written;
    return token.kind === 'string' || token.kind === 'name' ? clipped : `'${clipped}'`;
  }
}
