/** Random queries with one right answer: whatever depends on the order of rows sorts by every column. */
import { Dice } from './dice.js';
import { aggregate, condition, expression, SCALAR_KINDS } from './expressions.js';
import { randomTables } from './tables.js';

const names = (columns) => columns.map(({ name }) => name).join(', ');

/** Each method gives a SELECT as { sql, columns }. Every column of a query has a name of its own. */
class Writer {
  #count = 0;

  constructor(dice, tables) {
    this.dice = dice;
    this.tables = tables;
  }

  query(depth) {
    if (depth === 0) return this.table();
    const shapes = [
      'filter',
      'filter',
      'join',
      'join',
      'join',
      'asof',
      'group',
      'group',
      'combine',
      'window',
      'arrayJoin',
      'limit',
      'distinct',
      'subquery',
      'subquery',
    ];
    return this[this.dice.pick(shapes)](() => this.query(this.dice.chance(0.6) ? depth - 1 : 0));
  }

  /** `items` are [sql, kind]. */
  select(items, rest, head = 'SELECT') {
    const columns = items.map(([, kind]) => ({ name: `c${this.#count++}`, kind }));
    return { sql: `${head} ${items.map(([sql], i) => `${sql} AS ${columns[i].name}`).join(', ')} ${rest}`, columns };
  }

  from({ sql }) {
    return `(${sql}) AS s${this.#count++}`;
  }

  item(columns, depth = 2) {
    const { kind } = this.dice.pick(columns);
    return [expression(this.dice, columns, kind, depth), kind];
  }

  some(columns) {
    return this.dice.times(2, 4, () => (this.dice.chance(0.7) ? this.column(columns) : this.item(columns)));
  }

  column(columns) {
    const { name, kind } = this.dice.pick(columns);
    return [name, kind];
  }

  where(columns, share = 0.4) {
    return this.dice.chance(share) ? `WHERE ${condition(this.dice, columns)}` : '';
  }

  order(columns) {
    const { dice } = this;
    const keys = [...(dice.chance(0.5) ? [dice.pick(columns)] : []), ...columns];
    return `ORDER BY ${keys.map(({ name }) => `${name}${dice.pick(['', '', ' DESC', ' NULLS FIRST'])}`).join(', ')}`;
  }

  table() {
    const { name, columns } = this.dice.pick(this.tables);
    return this.select(
      columns.map((column) => [column.name, column.kind]),
      `FROM ${name}`,
    );
  }

  filter(inner) {
    const input = inner();
    return this.select(this.some(input.columns), `FROM ${this.from(input)} ${this.where(input.columns, 0.9)}`);
  }

  /** An expression of one kind from each side. */
  pair(left, right, kinds = SCALAR_KINDS) {
    const shared = kinds.filter((kind) =>
      [left, right].every(({ columns }) => columns.some((column) => column.kind === kind)),
    );
    const kind = this.dice.pick(shared.length > 0 ? shared : ['int']);
    const side = ({ columns }) => {
      const own = columns.filter((column) => column.kind === kind);
      return own.length > 0
        ? this.dice.pick(own).name
        : `toInt32(length(toString(${this.dice.pick(columns).name} IS NULL)))`;
    };
    return [side(left), side(right), kind];
  }

  join(inner) {
    const { dice } = this;
    const [left, right] = [inner(), inner()];
    const both = [...left.columns, ...right.columns];
    const keys = dice
      .times(1, 2, () => this.pair(left, right))
      .map(([a, b]) => `${a} ${dice.chance(0.1) ? '<=>' : '='} ${b}`);
    const extra = dice.chance(0.3) ? [condition(dice, dice.pick([both, left.columns, right.columns]), 1)] : [];
    const kind = dice.pick([
      'INNER',
      'INNER',
      'LEFT',
      'LEFT',
      'RIGHT',
      'FULL',
      'LEFT SEMI',
      'LEFT ANTI',
      'RIGHT SEMI',
      'RIGHT ANTI',
      'LEFT ANY',
      'CROSS',
    ]);
    // Which match is taken is open, so only the other side is shown.
    const shown = !kind.includes(' ') ? both : kind.startsWith('LEFT') ? left.columns : right.columns;
    const on =
      kind === 'CROSS' ? this.where(both, 0.8) : `ON ${[...keys, ...extra].join(' AND ')} ${this.where(shown)}`;
    return this.select(this.some(shown), `FROM ${this.from(left)} ${kind} JOIN ${this.from(right)} ${on}`);
  }

  asof(inner) {
    const { dice } = this;
    const [left, right] = [inner(), inner()];
    const [[a, b], [x, y, kind]] = [
      this.pair(left, right, ['int', 'text']),
      this.pair(left, right, ['int', 'big', 'date']),
    ];
    const shown = [...left.columns, { name: y, kind }];
    const on = `ON ${a} = ${b} AND ${x} ${dice.pick(['<', '<=', '>', '>='])} ${y}`;
    return this.select(
      [[y, kind], ...this.some(shown)],
      `FROM ${this.from(left)} ASOF ${dice.pick(['', 'LEFT'])} JOIN ${this.from(right)} ${on} ${this.where(shown)}`,
    );
  }

  group(inner, modifiers = ['', '', '', 'WITH ROLLUP', 'WITH CUBE']) {
    const { dice } = this;
    const input = inner();
    const keys = [...new Map(dice.times(0, 2, () => this.column(input.columns)))];
    const calls = dice.times(1, 3, () => aggregate(dice, input.columns));
    const grouping = keys.length > 0 ? `GROUP BY ${keys.map(([sql]) => sql).join(', ')} ${dice.pick(modifiers)}` : '';
    const query = this.select([...keys, ...calls], `FROM ${this.from(input)} ${this.where(input.columns)} ${grouping}`);
    return { ...query, sql: dice.chance(0.3) ? `${query.sql} HAVING ${condition(dice, query.columns, 1)}` : query.sql };
  }

  combine(inner) {
    const [left, right] = [inner(), inner()];
    const first = this.select(this.some(left.columns), `FROM ${this.from(left)}`);
    const second = this.select(
      first.columns.map(({ kind }) => [expression(this.dice, right.columns, kind, 1), kind]),
      `FROM ${this.from(right)}`,
    );
    const operator = this.dice.pick([
      'UNION ALL',
      'UNION ALL',
      'UNION DISTINCT',
      'INTERSECT',
      'EXCEPT',
      'INTERSECT DISTINCT',
      'EXCEPT DISTINCT',
    ]);
    return { sql: `${first.sql} ${operator} ${second.sql}`, columns: first.columns };
  }

  window(inner) {
    const { dice } = this;
    const input = inner();
    const columns = input.columns.filter(({ kind }) => kind !== 'float');
    if (columns.length === 0) return input;
    const partition = dice.chance(0.6) ? `PARTITION BY ${dice.pick(columns).name}` : '';
    const frame = `ROWS BETWEEN ${dice.pick(['UNBOUNDED PRECEDING', '2 PRECEDING', 'CURRENT ROW'])} AND ${dice.pick(['CURRENT ROW', '1 FOLLOWING', 'UNBOUNDED FOLLOWING'])}`;
    const [total, peers] = [this.order(columns), `ORDER BY ${dice.pick(columns).name}`];
    const over = (order) => `OVER (${partition} ${order})`;
    const [value, kind] = this.column(columns);
    const call = dice.oneOf(
      () => [`toInt32(row_number() ${over(total)})`, 'int'],
      () => [`toInt32(${dice.pick(['rank', 'dense_rank', 'count'])}() ${over(peers)})`, 'int'],
      () => [
        `toInt64(sum(${expression(dice, columns, 'int', 1)}) ${over(dice.pick([`${total} ${frame}`, peers, '']))})`,
        'big',
      ],
      () => [`${dice.pick(['min', 'max'])}(${value}) ${over(`${total} ${frame}`)}`, kind],
    );
    return this.select([call, ...this.some(columns)], `FROM ${this.from(input)} ${this.where(columns, 0.2)}`);
  }

  arrayJoin(inner) {
    const { dice } = this;
    const input = inner();
    const element = { name: `e${this.#count++}`, kind: 'int' };
    const columns = [...input.columns, element];
    const join = `${dice.pick(['', 'LEFT'])} ARRAY JOIN ${expression(dice, input.columns, 'list', 1)} AS ${element.name}`;
    return this.select(
      [[element.name, 'int'], ...this.some(columns)],
      `FROM ${this.from(input)} ${join} ${this.where(columns)}`,
    );
  }

  limit(inner) {
    const { dice } = this;
    const query = this.filter(inner);
    const [count, offset] = [dice.below(6), dice.pick([0, 0, 1, 3])];
    const exact = query.columns.filter(({ kind }) => kind !== 'float');
    const cut = dice.oneOf(
      () => `${this.order(query.columns)} LIMIT ${count} OFFSET ${offset}`,
      () => `${this.order(query.columns)} OFFSET ${offset}`,
      () =>
        `${this.order(query.columns)} LIMIT ${offset % 2}, ${count} BY ${exact.length > 0 ? dice.pick(exact).name : "'all'"}`,
      () => `ORDER BY ${dice.pick(query.columns).name} LIMIT ${count} WITH TIES`,
    );
    return { ...query, sql: `${query.sql} ${cut}` };
  }

  distinct(inner) {
    const input = inner();
    return this.select(
      this.some(input.columns),
      `FROM ${this.from(input)} ${this.where(input.columns)}`,
      'SELECT DISTINCT',
    );
  }

  subquery(inner) {
    const { dice } = this;
    const [input, other] = [inner(), inner()];
    const [a, b] = this.pair(input, other, ['int', 'big', 'text', 'date']);
    const source = `FROM ${this.from(other)}`;
    const not = dice.pick(['', 'NOT']);
    const correlation = `${b} ${dice.pick(['=', '=', '<'])} ${a} AND ${condition(dice, [...other.columns, ...input.columns], 0)}`;
    const test = dice.oneOf(
      () => `${a} ${not} IN (SELECT ${b} ${source} ${this.where(other.columns)})`,
      () => `${a} ${not} IN (SELECT ${b} ${source})`,
      () => `${a} ${dice.pick(['<', '=', '>='])} (SELECT max(${b}) ${source})`,
      () => `${not} EXISTS (SELECT 1 ${source} WHERE ${correlation})`,
      // Over no rows, ClickHouse's plain max is NULL or zero here, depending on what it can fold.
      () => `${a} = (SELECT maxOrNull(${b}) ${source} WHERE ${correlation})`,
    );
    const place = dice.oneOf(
      () => test,
      () => `(${test}) ${dice.pick(['AND', 'OR'])} ${condition(dice, input.columns, 1)}`,
    );
    return this.select(this.some(input.columns), `FROM ${this.from(input)} WHERE ${place}`);
  }

  statement() {
    const { dice } = this;
    const totals = dice.chance(0.05);
    const query = totals ? this.group(() => this.query(1), ['WITH TOTALS']) : this.query(1 + dice.below(3));
    const sorted = !totals && dice.chance(0.4);
    const sql = sorted ? `SELECT ${names(query.columns)} FROM (${query.sql}) ${this.order(query.columns)}` : query.sql;
    return { sql, sorted, settings: dice.chance(0.3) ? 'join_use_nulls = 1' : 'join_use_nulls = 0' };
  }
}

/** The statements that make a seed's tables, and some queries on them. */
export function randomScript(seed, count) {
  const dice = new Dice(seed);
  const { tables, statements } = randomTables(dice);
  return { statements, queries: Array.from({ length: count }, () => new Writer(dice, tables).statement()) };
}

/** An answer as text that is equal where the rows are. -0 and 0 tie in any order, so either may be the one kept. */
export function comparable(text, sorted) {
  const lines = text.replace(/(?<=^|\t)-0(?=\t|$)/gm, '0').split('\n');
  return (sorted ? lines : lines.sort()).join('\n');
}
