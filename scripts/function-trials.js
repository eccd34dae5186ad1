// Random calls of a function, as SQL: its example's arguments with other values, types and constness.
import { describeExpression } from '../dist/compiler/plan/explain.js';
import { quotedWriter } from '../dist/runtime/text/write.js';
import { canBeNullable, nullable } from '../dist/runtime/types/data-type.js';
import { parseDataType } from '../dist/runtime/types/parse-type.js';
import { edgeValues, SAMPLE_TYPES } from '../tests/support/edge-values.js';

const ROWS = 6;
const PIECES = [...' ./:?&=#%-_,"\\[]{}<>019aZ\n\t\0', '\xff', '\xc3', '\xc3\x89', '\xd0\xb6', '\xf0\x9f\x98\x80'];
const KIN = [
  ['UInt8', 'Int8', 'UInt16', 'Int16', 'UInt32', 'Int32', 'UInt64', 'Int64', 'Float32', 'Float64', 'Decimal(9, 2)'],
  ['Date', 'Date32', 'DateTime', "DateTime('America/New_York')", 'DateTime64(3)'],
  ['String', 'String', 'FixedString(4)'],
];

const escaped = (text) =>
  `'${text.replace(/[^ -&(-[\]-~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;

function bare(type, value) {
  if (value === null) return 'NULL';
  if (type.kind === 'Nullable') return bare(type.inner, value);
  if (typeof value === 'string') return escaped(value);
  if (type.kind === 'Array') return `[${value.map((element) => bare(type.element, element)).join(', ')}]`;
  if (type.kind === 'Tuple') return `tuple(${value.map((field, i) => bare(type.elements[i], field)).join(', ')})`;
  if (type.kind === 'Map')
    return `map(${value.flatMap((entry) => entry.map((part, i) => bare(type.element.elements[i], part))).join(', ')})`;
  if (type.kind === 'Interval') return String(value);
  // As text, since a literal would pass through a float. A time is written in UTC, and then given its zone.
  const text = quotedWriter({ ...type, timeZone: undefined }, 'UTC')(value).replace(/^'?(.*?)'?$/s, "'$1'");
  return `CAST(${text}, ${escaped(type.name.replace(/(, |\()'[A-Z][\w/]+'\)$/, (_, lead) => (lead === '(' ? '' : ')')))})`;
}

const literal = (type, value) => `CAST(${bare(type, value)}, ${escaped(type.name)})`;

export class Trials {
  #state;

  constructor(seed) {
    this.#state = seed;
  }

  /** SELECT statements for one call: of all its rows, and of each alone. */
  next({ name, arity }, { args: seeds, parameters }, isAggregate) {
    const count = this.#chance(0.2)
      ? arity[0] + this.#below(Math.min(arity[1], arity[0] + 3) - arity[0] + 1)
      : seeds.length;
    const args = Array.from({ length: count }, (_, i) =>
      this.#argument(seeds[i] ?? { type: this.#pick(SAMPLE_TYPES) }, i),
    );
    const given = parameters.length > 0 ? `(${parameters.map(describeConstant).join(', ')})` : '';
    const call = `${name}${given}(${args.map(({ text }) => text).join(', ')})`;
    const columns = args.filter(({ cells }) => cells);
    const structure = escaped(columns.map(({ text, type }) => `${text} ${type.name}`).join(', '));
    const from = (rows) =>
      columns.length === 0
        ? ''
        : ` FROM values(${structure}, ${rows.map((row) => `(${columns.map(({ cells }) => cells[row]).join(', ')})`).join(', ')})`;
    const rows = [...Array(ROWS).keys()];
    const selections = [rows, ...(isAggregate || columns.length === 0 ? [] : rows.map((row) => [row]))];
    return selections.map((some) => ({ call, from: from(some) }));
  }

  #argument(seed, position) {
    if (seed.kind === 'lambda') return { text: describeExpression(seed) };
    if (seed.type.kind === 'AggregateFunction') return { text: describeExpression(seed) };
    const keeps = seed.constant !== undefined && position > 0 && this.#chance(0.55);
    if (keeps) return { text: describeConstant(seed) };
    const type = this.#chance(0.6) ? seed.type : this.#otherType(seed.type);
    const value = () => this.#value(type, type === seed.type ? seed.constant : undefined);
    if (this.#chance(position > 0 ? 0.35 : 0.1)) return { text: literal(type, value()) };
    return { text: `c${position}`, type, cells: Array.from({ length: ROWS }, () => literal(type, value())) };
  }

  #otherType(type) {
    if (type.kind === 'Array' && this.#chance(0.9))
      return parseDataType(`Array(${this.#otherType(type.element).name})`);
    if (this.#chance(0.25) && canBeNullable(type)) return nullable(type);
    const kin = KIN.find((names) => names.includes(type.name));
    return kin && this.#chance(0.85) ? parseDataType(this.#pick(kin)) : this.#pick(SAMPLE_TYPES);
  }

  #value(type, like) {
    if (like !== undefined && this.#chance(0.2)) return like;
    if (type.kind === 'String' && like !== undefined && this.#chance(0.8)) return this.#mutated(this.#mutated(like));
    if (type.kind === 'Array' && type.element.kind !== 'Nothing') {
      const length = like && this.#chance(0.6) ? like.length : this.#below(5);
      return Array.from({ length }, (_, i) => this.#value(type.element, like?.[i] ?? undefined));
    }
    // A large integer is often a size, so most are small.
    const bound = /^(Int|Decimal)$/.test(type.kind) && this.#chance(0.85) ? 127n : undefined;
    return this.#pick(edgeValues(type, bound));
  }

  #mutated(text) {
    const at = this.#below(text.length + 1);
    const inserted = this.#pick([
      '',
      this.#pick(PIECES),
      text
        .slice(this.#below(text.length + 1))
        .slice(0, 4)
        .toUpperCase()
        .replace(/[^\0-\xff]/g, ''),
    ]);
    return text.slice(0, at) + inserted + text.slice(at + this.#pick([0, 0, 1, 2, 20]));
  }

  #below(limit) {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  #chance(share) {
    return this.#below(1000) < share * 1000;
  }

  #pick(items) {
    return items[this.#below(items.length)];
  }
}

/** Strings and whole numbers go as they are, since some functions want a literal. */
function describeConstant({ type, constant }) {
  if (type.kind === 'String') return escaped(constant);
  const isPlain = /^(U?Int(8|16|32|64)|Float64|Array\((String|U?Int(8|16|32)|Float64)\))$/.test(type.name);
  if (!isPlain) return literal(type, constant);
  return type.element?.kind === 'String' ? bare(type, constant) : quotedWriter(type, 'UTC')(constant);
}
