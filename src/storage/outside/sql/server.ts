/** The tables of a MySQL or a PostgreSQL server. Each read and each insert has a connection of its own. */
import { decodeUtf8 } from '../../../runtime/bytes.ts';
import { rowsToBlock } from '../../../runtime/columns/builder.ts';
import { type Block, sliceBlock } from '../../../runtime/columns/column.ts';
import { blockToRows } from '../../../runtime/columns/reader.ts';
import { fail } from '../../../runtime/errors.ts';
import { privateMemory } from '../../../runtime/memory.ts';
import type { ScanRequest, Table } from '../../../runtime/table.ts';
import { arrayType, canBeNullable, type DataType, type Field, nullable } from '../../../runtime/types/data-type.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { ObjectSink } from '../../objects/object-sink.ts';
import type { TableContext } from '../../table-functions/definition.ts';
import { cellReader } from '../cells.ts';
import { connectToAny, type Endpoint, endpointsOf } from '../endpoints.ts';
import type { Parameters } from '../parameters.ts';
import { BATCH_ROWS, type OutsideTable, streamedTable } from '../table.ts';
import { conditionText, constantWriter } from './conditions.ts';
import type { Batch, Connection, Dialect, RemoteColumn } from './dialect.ts';
import { mysql } from './mysql.ts';
import { postgresql } from './postgresql.ts';
import type { ServerKind } from './signatures.ts';
import { valueParser, valuePrinter } from './values.ts';

/** An INSERT is sent once it has this many characters, which is below any server's limit. */
const STATEMENT_LENGTH = 2 ** 19;

const withNulls = (type: DataType): DataType =>
  type.kind === 'Array' ? arrayType(withNulls(type.element)) : nullable(type);

export const sqlServer = (kind: ServerKind, parameters: Parameters, context: TableContext): SqlServer =>
  new SqlServer(kind === 'MySQL' ? mysql : postgresql, parameters, context);

export class SqlServer {
  readonly dialect: Dialect;
  readonly #parameters: Parameters;
  readonly #context: TableContext;
  readonly #endpoints: readonly Endpoint[];
  readonly #name: string;

  constructor(dialect: Dialect, parameters: Parameters, context: TableContext) {
    this.dialect = dialect;
    this.#parameters = parameters;
    this.#context = context;
    this.#endpoints = endpointsOf(parameters, dialect.port, context);
    this.#name = `${dialect.title} at ${this.#endpoints[0].text}`;
  }

  tableName(table: string): string {
    return [this.dialect.schemaOf(this.#parameters) ?? [], table].flat().map(this.dialect.quoteName).join('.');
  }

  /** The columns of every table, or of one if there is such a table. */
  async tables(only?: string): Promise<Map<string, RemoteColumn[]>> {
    const { dialect } = this;
    const tables = new Map<string, RemoteColumn[]>();
    for await (const { rows } of this.#select(dialect.columnsQuery(dialect.schemaOf(this.#parameters), only))) {
      for (const [table, name, mayBeNull, ...facts] of rows.map((row) => row.map((cell) => decodeUtf8(cell ?? '')))) {
        const [typed, isNullable] = [dialect.typeOf(facts), mayBeNull === '1'];
        const type =
          isNullable && this.#context.outside.external_table_functions_use_nulls ? withNulls(typed.type) : typed.type;
        const column = { ...typed, name, type, isNullable };
        if ((only ?? table) === table && !tables.get(table)?.push(column)) tables.set(table, [column]);
      }
    }
    return tables;
  }

  /** The table that the parameters name, with the given fields or else its own. */
  async table(declared?: readonly Field[]): Promise<OutsideTable> {
    const table = this.#parameters.required('table');
    const name = `table ${table} of ${this.#name}`;
    const all = (await this.tables(table)).get(table) ?? fail('UNKNOWN_TABLE', `There is no ${name}`);
    const fields = declared ?? all.map((column) => ({ name: column.name, type: column.type }));
    const columnOf = (wanted: string) =>
      all.find((column) => column.name === wanted) ??
      all.find((column) => column.name.toLowerCase() === wanted.toLowerCase()) ??
      fail('THERE_IS_NO_COLUMN', `There is no column ${wanted} in ${name}`);
    const columns = fields.map((field) => columnOf(field.name));
    const { dialect } = this;
    const open = ({ wanted, condition, limit }: ScanRequest) => {
      const list = wanted.map((field) => dialect.quoteName(columns[field].name)).join(', ') || '1';
      const test = condition && conditionText(condition, { dialect, fields, columns, context: this.#context.query });
      const ending = (test ? ` WHERE ${test}` : '') + (Number.isSafeInteger(limit) ? ` LIMIT ${limit}` : '');
      return this.#blocks(
        `SELECT ${list} FROM ${this.tableName(table)}${ending}`,
        name,
        wanted.map((field) => fields[field]),
        () => [...wanted.keys()],
      );
    };
    return { ...streamedTable(name, fields, open), filters: true, sink: () => this.#sink(table, fields, columns) };
  }

  /** A query's columns are matched by name if it has all the names, and otherwise by position. Each may be NULL. */
  queried(sql: string, declared: readonly Field[]): Table {
    const fields = declared.map(({ name, type }) => ({ name, type: canBeNullable(type) ? nullable(type) : type }));
    return streamedTable(this.#name, fields, ({ wanted }) =>
      this.#blocks(
        sql,
        this.#name,
        wanted.map((field) => fields[field]),
        (columns) => {
          if (columns.length < fields.length)
            fail(
              'NUMBER_OF_COLUMNS_DOESNT_MATCH',
              `${this.#name} gives ${columns.length} columns, not ${fields.length}`,
            );
          const named = fields.map((field) => columns.findIndex(({ name }) => name === field.name));
          return wanted.map((field) => (named.includes(-1) ? field : named[field]));
        },
      ),
    );
  }

  /** That the expressions, of the fields' types, have the values of one of the rows. */
  membership(expressions: readonly string[], fields: readonly Field[], rows: readonly (readonly Value[])[]): string {
    const writers = fields.map(({ type }) => constantWriter(this.dialect, type, 'plain', this.#context.query));
    const tuples = rows.map(
      (row) => `(${row.map((value, i) => (value === null ? 'NULL' : writers[i](value))).join(', ')})`,
    );
    return `(${expressions.join(', ')}) IN (${tuples.join(', ')})`;
  }

  async #connect(): Promise<Connection> {
    const connect = await this.dialect.driver();
    return connectToAny(this.dialect, this.#endpoints, this.#context, (endpoint, line) =>
      connect(endpoint, line, this.#parameters),
    );
  }

  async *#select(sql: string): AsyncGenerator<Batch> {
    const connection = await this.#connect();
    try {
      yield* connection.select(sql);
    } finally {
      connection.line.close();
    }
  }

  async *#blocks(
    sql: string,
    owner: string,
    fields: readonly Field[],
    positionsIn: (columns: Batch['columns']) => number[],
  ): AsyncGenerator<Block> {
    for await (const { columns, rows } of this.#select(sql)) {
      if (rows.length === 0) continue;
      const positions = positionsIn(columns);
      const readers = fields.map((field, i) =>
        cellReader(field, owner, valueParser(field.type, columns[positions[i]].spelling, this.#context.query)),
      );
      yield rowsToBlock(
        rows.map((row) => readers.map((read, i) => read(row[positions[i]]))),
        fields.map(({ type }) => type),
        privateMemory,
      );
    }
  }

  /** One transaction. */
  async #sink(table: string, fields: readonly Field[], columns: readonly RemoteColumn[]): Promise<ObjectSink> {
    const { dialect } = this;
    const [verb, ending] = dialect.insertion(this.#parameters);
    const head = `${verb} INTO ${this.tableName(table)} (${columns.map(({ name }) => dialect.quoteName(name)).join(', ')}) VALUES `;
    const writers = columns.map(({ type, spelling }, i) => {
      const print = valuePrinter(fields[i].type, spelling, this.#context.query, type.kind === 'Array');
      return (value: Value) => (value === null ? 'NULL' : dialect.literal(print(value), spelling));
    });
    const connection = await this.#connect();
    await connection.run('BEGIN');
    let tuples = '';
    async function flush(): Promise<void> {
      if (tuples) await connection.run(`${head}${tuples} ${ending}`);
      tuples = '';
    }
    return {
      async add(block) {
        for (let from = 0; from < block.rows; from += BATCH_ROWS) {
          for (const row of blockToRows(
            sliceBlock(block, from, Math.min(from + BATCH_ROWS, block.rows)),
            fields.map(({ type }) => type),
          )) {
            tuples += `${tuples && ', '}(${row.map((value, i) => writers[i](value)).join(', ')})`;
            if (tuples.length >= STATEMENT_LENGTH) await flush();
          }
        }
      },
      prepare: flush,
      commit: () => connection.run('COMMIT').then(() => connection.line.close()),
      abort: async () => connection.line.close(),
    };
  }
}
