/** `?` and `$1` become the engine's `{name:Type}`. Only names and types go into the text, never a value. */
import { wordSet } from '../../compiler/syntax/keywords.ts';
import { scanToken } from '../../compiler/syntax/lexer.ts';
import { insertedData } from '../../compiler/syntax/split.ts';
import type { Token } from '../../compiler/syntax/token.ts';
import { fail } from '../../runtime/errors.ts';
import { LONGEST_VALUES } from '../http/statement.ts';

/** A parameter's type, and its value as the library would take it. */
export interface Argument {
  readonly type: string;
  readonly value: unknown;
}

export const NULL_ARGUMENT: Argument = { type: 'Nullable(Nothing)', value: null };

export interface Bound {
  readonly sql: string;
  readonly parameters?: ReadonlyMap<string, unknown>;
}

/** Both protocols count them in two bytes. */
const MOST_PARAMETERS = 0xffff;
const BEFORE_OPERAND = wordSet(
  'SELECT DISTINCT ALL WITH WHERE PREWHERE HAVING QUALIFY ON BY LIMIT OFFSET TOP FIRST NEXT AND OR NOT IN LIKE ILIKE ' +
    'REGEXP BETWEEN DIV MOD CASE WHEN THEN ELSE INTERVAL FROM FOR TO STEP ROWS RANGE PARTITION BOTH LEADING TRAILING',
);
const BEFORE_NUMBER = wordSet('LIMIT OFFSET TOP FIRST NEXT INTERVAL');
const ARITHMETIC = wordSet('+ - * / % DIV MOD');

/** An exact number as text, which keeps all its digits. */
export function decimalArgument(text: string): Argument {
  const [, whole, fraction = ''] = /^[+-]?(\d+)(?:\.(\d*))?$/.exec(text) ?? [];
  const digits = whole === undefined ? Infinity : whole.length + fraction.length;
  return digits > 76
    ? { type: 'Float64', value: text }
    : { type: `Decimal(${digits > 38 ? 76 : 38}, ${fraction.length})`, value: text };
}

/** A statement with places for values. */
export class Template {
  readonly sql: string;
  /** Whether it ends in an insert's rows that are not read as SQL, and so have no places. */
  readonly hasData: boolean;
  count = 0;
  /** The parameters that stand where only a number will do. */
  readonly numeric = new Set<number>();
  readonly #places: { readonly index: number; readonly at: number; readonly end: number }[] = [];

  constructor(sql: string, mark: '?' | '$') {
    this.sql = sql;
    const data = insertedData(sql);
    const end = data && (!data.isValues || sql.length > LONGEST_VALUES) ? data.start : sql.length;
    this.hasData = end < sql.length;
    let [previous, token, followsOperand] = [undefined as Token | undefined, scanToken(sql, 0), false];
    while (token.kind !== 'end' && token.at < end) {
      const next = scanToken(sql, token.end, token);
      // After an operand, a question mark is the conditional operator.
      const isPlace: boolean = mark === '?' ? token.key === '?' && !followsOperand : /^\$\d+$/.test(token.key);
      if (isPlace) this.#add(token, mark === '?' ? this.count : Number(token.key.slice(1)) - 1, previous, next);
      followsOperand =
        isPlace || (token.kind === 'symbol' ? ')]}'.includes(token.key) : !BEFORE_OPERAND.has(token.key));
      [previous, token] = [token, next];
    }
  }

  /** About how many bytes it takes to keep. */
  get size(): number {
    return this.sql.length + 64 * (this.#places.length + this.count);
  }

  bind(values: readonly Argument[]): Bound {
    let [sql, from] = ['', 0];
    for (const { index, at, end } of this.#places) {
      sql += `${this.sql.slice(from, at)}{$${index + 1}:${values[index].type}}`;
      from = end;
    }
    return { sql: sql + this.sql.slice(from), parameters: new Map(values.map(({ value }, i) => [`$${i + 1}`, value])) };
  }

  #add({ at, end }: Token, index: number, previous: Token | undefined, next: Token): void {
    if (index < 0 || index >= MOST_PARAMETERS || this.#places.length >= 4 * MOST_PARAMETERS)
      fail('BAD_QUERY_PARAMETER', `A statement has at most ${MOST_PARAMETERS} parameters, numbered from 1`);
    const before = previous?.key ?? '';
    if (next.key !== '::' && (BEFORE_NUMBER.has(before) || ARITHMETIC.has(before) || ARITHMETIC.has(next.key)))
      this.numeric.add(index);
    this.#places.push({ index, at, end });
    this.count = Math.max(this.count, index + 1);
  }
}
