import { scanOf, tableArgument } from '../../compiler/analyzer/from.ts';
import { insertedColumns, planInsert, type Supplied, type TableSchema } from '../../compiler/analyzer/insert-plan.ts';
import { analyseQuery, fieldsOf } from '../../compiler/analyzer/query.ts';
import type { ColumnSchema } from '../../compiler/analyzer/schema.ts';
import { checkDistinctNames } from '../../compiler/analyzer/schema.ts';
import { Scope } from '../../compiler/analyzer/scope.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import { type Field, UINT8 } from '../../runtime/types/data-type.ts';
import { fileLocation } from '../../storage/objects/files/location.ts';
import { objectsTable } from '../../storage/objects/table.ts';
import { streamedTable } from '../../storage/outside/table.ts';
import { bytesSource } from '../../storage/sources/bytes.ts';
import { describedBy } from '../../storage/table-functions/external.ts';
import { formattedTable } from '../../storage/tables/formatted.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { DEFAULT_SETTINGS, type Settings } from '../settings.ts';
import type { Sink } from '../tables/engine.ts';
import { formatFor } from '../tables/external.ts';
import { functionTarget } from '../tables/functions.ts';
import { fill, Insertion } from '../tables/insertion.ts';
import { proxiedCall } from '../tables/proxy.ts';
import { holderOf } from '../tables/view.ts';
import { outerSettings, type StatementContext } from './context.ts';
import { valuesTable } from './insert-values.ts';
import { entryNamed } from './names.ts';

interface Inserted {
  readonly columns?: ast.Insert['columns'];
  /** A table has the fields, then for each whether a row leaves it out. */
  readonly source: ast.Insert['source'] | { readonly kind: 'table'; tableOf(fields: readonly Field[]): Table };
}

const lacksData = (source: Inserted['source']): boolean => source.kind === 'format' && source.data.trim() === '';

/** The rows that an insert gives, and what they supply for each of its columns. */
function analyseSource(
  context: StatementContext,
  scope: Scope,
  source: Inserted['source'],
  fields: readonly ColumnSchema[],
): [Step, Supplied[]] {
  const receive = context.session.input?.receive;
  if (receive && lacksData(source)) {
    const table = streamedTable('the client', fields, async function* ({ wanted }) {
      for await (const { rows, columns } of receive(fields))
        yield { rows, columns: wanted.map((field) => columns[field]) };
    });
    const { root } = scanOf(scope, table);
    return [root, columnsOf(root).map((value) => ({ value }))];
  }
  if (source.kind === 'values' || source.kind === 'table') {
    const table =
      source.kind === 'table'
        ? source.tableOf(fields)
        : valuesTable(scope, source.rows, fields, context.environment.settings);
    const { root: step } = scanOf(scope, table);
    const columns = columnsOf(step);
    return [step, fields.map((_, i) => ({ value: columns[i], omitted: columns[fields.length + i] }))];
  }
  if (source.kind !== 'query') {
    const flags = fields.flatMap(({ name, default: sql }, omissionOf) =>
      sql === undefined ? [] : [{ name: `${name} is omitted`, type: UINT8, omissionOf }],
    );
    const all = [...fields.map(({ name, type }) => ({ name, type })), ...flags];
    const { root: step } = scanOf(
      scope,
      source.kind === 'infile' ? infileTable(context, source, all) : dataTable(context, source, all),
    );
    const columns = columnsOf(step);
    const omitted = new Map(flags.map(({ omissionOf }, i) => [omissionOf, columns[fields.length + i]]));
    return [step, fields.map((_, i) => ({ value: columns[i], omitted: omitted.get(i) }))];
  }
  context.environment.state.inserted = fields.map(({ name, type }) => ({ name, type }));
  const step = analyseQuery(scope, source.query, true).root;
  const columns = columnsOf(step);
  if (columns.length !== fields.length) {
    fail(
      'NUMBER_OF_COLUMNS_DOESNT_MATCH',
      `The insert is into ${fields.length} columns, but its query gives ${columns.length}`,
    );
  }
  return [step, columns.map((value) => ({ value }))];
}

function dataTable(
  { environment, session }: StatementContext,
  { format, data }: { format: string; data: string },
  fields: readonly Field[],
) {
  const source = data.trim() === '' ? session.input?.source : bytesSource('the query', new TextEncoder().encode(data));
  if (!source) return fail('NO_DATA_TO_INSERT', 'The insert has no data');
  return environment.fetch('data', () => formattedTable(source, { format, fields }, environment.formats));
}

function infileTable(
  { environment }: StatementContext,
  { path, format, compression }: { path: string; format?: string; compression?: string },
  fields: readonly Field[],
) {
  return environment.fetch('infile', () => {
    const locations = environment.locations();
    const data = { ...describedBy([format, 'auto', compression]), location: fileLocation(path, locations), fields };
    return objectsTable(data, environment.formats, locations.signal);
  });
}

/** Gives all the rows to the sink that `open` makes or, on an error, none. */
export async function insertRows(
  outer: StatementContext,
  schema: TableSchema,
  open: (context: StatementContext) => Promise<Sink>,
  { columns: listed, source }: Inserted,
): Promise<void> {
  const context = await outer.withSettings(source.kind === 'query' ? outerSettings(source.query) : []);
  const sink = await open(context);
  async function* blocks() {
    const { root } = await context.plan((scope) => {
      const positions = insertedColumns(scope, schema.columns, listed);
      const [input, supplied] = analyseSource(
        context,
        scope,
        source,
        positions.map((position) => schema.columns[position]),
      );
      return {
        root: planInsert(scope, schema, input, new Map(positions.map((position, i) => [position, supplied[i]]))),
      };
    });
    yield* context.run(root);
  }
  await fill(context, sink, blocks());
}

/** Where the settings ask for small blocks, the rows in one. Every engine but Memory gathers several. */
function blockRows(settings: Settings, { engine }: TableDefinition): number {
  const { min_insert_block_size_rows: rows, min_insert_block_size_bytes: bytes } = settings;
  const size = (settings.optimize_trivial_insert_select && rows) || settings.max_block_size;
  const gathers = engine.name !== 'Memory' && bytes !== 1 && rows + bytes > 0;
  if (size === 0 || size >= DEFAULT_SETTINGS.max_block_size) return Infinity;
  return gathers ? Math.ceil((rows || Infinity) / size) * size : size;
}

export async function insertInto(context: StatementContext, entry: TableEntry, rows: Inserted): Promise<void> {
  const { definition } = entry;
  const open = async (inner: StatementContext) => {
    const insertion = await Insertion.open(inner, entry, definition);
    return rows.source.kind === 'query'
      ? insertion.inBlocksOf(blockRows(inner.environment.settings, definition))
      : insertion;
  };
  await insertRows(context, definition, open, rows);
}

export function insertQuery(context: StatementContext, entry: TableEntry, query: ast.Query): Promise<void> {
  return insertInto(context, entry, { source: { kind: 'query', query } });
}

/** Without a structure, the columns are those of the query, or else those of what is there already. */
async function insertIntoFunction(
  outer: StatementContext,
  { name, args, at }: ast.TableFunction,
  statement: ast.Insert,
  callSql = outer.sql,
): Promise<void> {
  const { source, partitionBy } = statement;
  const context = await outer.withSettings(source.kind === 'query' ? outerSettings(source.query) : []);
  const { environment } = context;
  const destination = await context.analyse((scope) => {
    const call = new Scope(callSql, environment, scope.build);
    const values = args.map((arg) => tableArgument(call, arg));
    const data = call.at(at, () => functionTarget(environment, name, values));
    if ('sink' in data) {
      const own =
        data.fields.length > 0 || source.kind !== 'query' ? data.fields : fieldsOf(analyseQuery(scope, source.query));
      return { ...data, fields: own.filter(({ hidden }) => !hidden) };
    }
    const format = formatFor(data);
    if (data.fields) return { ...data, format, fields: data.fields };
    const { signal } = environment.locations();
    const fields =
      source.kind === 'query'
        ? fieldsOf(analyseQuery(scope, source.query))
        : environment.fetch('target', () => objectsTable(data, environment.formats, signal)).fields;
    return { ...data, format, fields: fields.filter(({ hidden }) => !hidden) };
  });
  checkDistinctNames(destination.fields.map((field) => field.name));
  const { externalSink } = await import('../tables/external-sink.ts');
  const key = partitionBy && formatExpression(partitionBy);
  const open = async (inner: StatementContext) =>
    'sink' in destination ? destination.sink() : externalSink(inner, destination, environment.formats, key);
  await insertRows(context, { columns: destination.fields, constraints: [] }, open, statement);
}

export async function insert(outer: StatementContext, statement: ast.Insert): Promise<void> {
  const context = await outer.withSettings(statement.settings);
  const { table: target } = statement;
  if (target.kind === 'tableFunction') return insertIntoFunction(context, target, statement);
  const entry = await entryNamed(context, target.name);
  const stray = statement.columns?.find(
    (node) => node.kind === 'matcher' && (node.qualifier.at(-1) ?? entry.name) !== entry.name,
  );
  if (stray) fail('UNKNOWN_IDENTIFIER', `The columns of an insert can only be those of ${entry.name}`);
  const proxied = proxiedCall(entry.definition.engine);
  if (proxied) return insertIntoFunction(context, proxied[1], statement, proxied[0]);
  const holder = holderOf(entry);
  const own = entry.definition.columns.flatMap(({ name, kind = 'DEFAULT' }) =>
    kind === 'DEFAULT' ? [{ kind: 'identifier', parts: [name], at: target.at } as const] : [],
  );
  return insertInto(
    context,
    holder,
    holder === entry ? statement : { ...statement, columns: statement.columns ?? own },
  );
}
