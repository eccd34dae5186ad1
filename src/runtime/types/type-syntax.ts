/** The syntax of a type's name, before any meaning is given to it. */
import { decodeUtf8, encodeUtf8 } from '../bytes.ts';
import { fail } from '../errors.ts';
import { unquoteAt } from '../text/unquote.ts';
import type { AggregateCallName } from './aggregate-call.ts';
import type { Value } from './value.ts';

/** `Name(argument, ...)`, with the label of a column or of a tuple's element. */
export interface TypeNode {
  readonly kind: 'type';
  readonly name: string;
  readonly args: readonly TypeArgument[];
  readonly label?: string;
}

/** A string is a byte string, and has a number if it is written `'a' = 1`. */
export type TypeArgument =
  | TypeNode
  | ({ readonly kind: 'aggregate' } & AggregateCallName)
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'string'; readonly value: string; readonly number?: number };

const MAX_DEPTH = 300;

const SPACE = /[ \t-\r]*/y;
const WORD = /[A-Za-z_\x80-\xff][\w$\x80-\xff]*/y;
const LABEL = /[\w$.\x80-\xff]+/y;
const NUMBER = /[+-]?\d+/y;
/** The words that may follow the first in one of standard SQL's names. */
const MORE_WORDS = /(?:(?:PRECISION|VARYING|CHARACTER|CHAR|LARGE|OBJECT)\b\s*)+/iy;
const SIGNEDNESS = /(?:UN)?SIGNED\b/iy;
/** A word that is followed by another, or a quoted name. */
const LABELLED = /[`"]|[\w$.\x80-\xff]+\s+[A-Za-z_]/y;
/** Types whose parameters have a syntax of their own, which is not read. */
const OPAQUE = /^(JSON|Dynamic|Object)$/i;
const TAKES_AGGREGATE = /^(Simple)?AggregateFunction$/;
const LITERAL = /[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|[+-]?inf\b|(nan|null|true|false)\b/iy;
const NAMED_LITERALS = new Map<string, Value>([
  ['null', null],
  ['true', 1n],
  ['false', 0n],
]);

class TypeParser {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = encodeUtf8(text);
  }

  type(depth: number): TypeNode {
    if (depth > MAX_DEPTH) fail('TOO_DEEP_RECURSION', `A type is nested more than ${MAX_DEPTH} deep`);
    const first = decodeUtf8(this.#take(WORD) ?? this.#expected('a type'));
    if (OPAQUE.test(first)) fail('NOT_IMPLEMENTED', `The type ${first} is not supported`);
    const more = this.#take(MORE_WORDS)?.trim().split(/\s+/) ?? [];
    const args = this.#accept('(') ? this.#arguments(first, depth + 1) : [];
    const signedness = this.#take(SIGNEDNESS) ?? [];
    return { kind: 'type', name: [first].concat(more, signedness).join(' '), args };
  }

  aggregate(): AggregateCallName {
    const name = decodeUtf8(this.#take(WORD) ?? this.#expected('the name of an aggregate function'));
    return { name, parameters: this.#accept('(') ? this.#list(')', () => this.#literal(0)) : [] };
  }

  columns(): TypeNode[] {
    const columns = [this.#labelled(0)];
    while (this.#accept(',') && this.#peek() !== undefined) columns.push(this.#labelled(0));
    return columns;
  }

  end(): void {
    if (this.#peek() !== undefined) this.#expected('the end');
  }

  #labelled(depth: number): TypeNode {
    const isQuoted = this.#peek() === '`' || this.#peek() === '"';
    const label = isQuoted ? this.#quoted() : (this.#take(LABEL) ?? this.#expected('a name'));
    return { ...this.type(depth), label: decodeUtf8(label) };
  }

  #list<Item>(close: string, item: (index: number) => Item): Item[] {
    const items: Item[] = [];
    while (!this.#accept(close)) {
      items.push(item(items.length));
      if (!this.#accept(',') && this.#peek() !== close) this.#expected('a comma or a closing bracket');
    }
    return items;
  }

  #arguments(family: string, depth: number): TypeArgument[] {
    const mayHaveLabels = family === 'Tuple' || family === 'Nested';
    return this.#list(')', (index): TypeArgument => {
      if (index === 0 && TAKES_AGGREGATE.test(family)) return { kind: 'aggregate', ...this.aggregate() };
      return mayHaveLabels && this.#match(LABELLED) ? this.#labelled(depth) : this.#argument(depth);
    });
  }

  #literal(depth: number): Value {
    if (depth > MAX_DEPTH) fail('TOO_DEEP_RECURSION', `A parameter is nested more than ${MAX_DEPTH} deep`);
    if (this.#peek() === "'") return this.#quoted();
    if (this.#accept('[')) return this.#list(']', () => this.#literal(depth + 1));
    const text = (this.#take(LITERAL) ?? this.#expected('a literal')).toLowerCase();
    const named = NAMED_LITERALS.get(text);
    if (named !== undefined) return named;
    return /^[+-]?\d+$/.test(text) ? BigInt(text) : Number(text.replace('inf', 'Infinity'));
  }

  #argument(depth: number): TypeArgument {
    if (this.#peek() === "'") {
      const value = this.#quoted();
      if (!this.#accept('=')) return { kind: 'string', value };
      return { kind: 'string', value, number: Number(this.#take(NUMBER) ?? this.#expected('a number')) + 0 };
    }
    const number = this.#take(NUMBER);
    return number === undefined ? this.type(depth) : { kind: 'number', value: Number(number) + 0 };
  }

  #quoted(): string {
    const [contents, end] = unquoteAt(this.#text, this.#at) ?? this.#expected('a closing quote');
    this.#at = end;
    return contents;
  }

  #peek(): string | undefined {
    SPACE.lastIndex = this.#at;
    SPACE.test(this.#text);
    this.#at = SPACE.lastIndex;
    return this.#text[this.#at];
  }

  #match(pattern: RegExp): string | undefined {
    this.#peek();
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text)?.[0];
  }

  #take(pattern: RegExp): string | undefined {
    const text = this.#match(pattern);
    this.#at += text?.length ?? 0;
    return text;
  }

  #accept(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#at++;
    return true;
  }

  #expected(what: string): never {
    const text = decodeUtf8(this.#text.slice(0, 200));
    return fail('SYNTAX_ERROR', `Expected ${what} at position ${this.#at + 1} of '${text}'`);
  }
}

export function parseTypeSyntax(text: string): TypeNode {
  const parser = new TypeParser(text);
  const node = parser.type(0);
  parser.end();
  return node;
}

/** An aggregate's name with its parameters: `groupArray(3)`. */
export function parseAggregateCall(text: string): AggregateCallName {
  const parser = new TypeParser(text);
  const call = parser.aggregate();
  parser.end();
  return call;
}

/** Every node has a label. */
export function parseColumnsSyntax(text: string): TypeNode[] {
  const parser = new TypeParser(text);
  const nodes = parser.columns();
  parser.end();
  return nodes;
}
