import { scanOf } from '../../compiler/analyzer/from.ts';
import { insertedColumns, planInsert, type Supplied, type TableSchema } from '../../compiler/analyzer/insert-plan.ts';
import { analyseQuery } from '../../compiler/analyzer/query.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { bytesSource } from '../../storage/sources/bytes.ts';
import { formattedTable } from '../../storage/tables/formatted.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { Sink } from '../tables/engine.ts';
import { fill, Insertion } from '../tables/insertion.ts';
import { holderOf } from '../tables/view.ts';
import { outerSettings, type StatementContext } from './context.ts';
import { valuesTable } from './insert-values.ts';
import { entryNamed } from './names.ts';

/** The rows that an insert gives, and what they supply for each of its columns. */
function analyseSource(
  context: StatementContext,
  scope: Scope,
  source: ast.Insert['source'],
  fields: readonly Field[],
): [Step, Supplied[]] {
  if (source.kind === 'infile') return fail('NOT_IMPLEMENTED', 'FROM INFILE is not supported');
  if (source.kind === 'values') {
    const { root: step } = scanOf(scope, valuesTable(scope, source.rows, fields));
    const columns = columnsOf(step);
    return [step, fields.map((_, i) => ({ value: columns[i], omitted: columns[fields.length + i] }))];
  }
  const step =
    source.kind === 'query'
      ? analyseQuery(scope, source.query).root
      : scanOf(scope, dataTable(context, source, fields)).root;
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

/** Gives all the rows to the sink that `open` makes or, on an error, none. */
async function insertRows(
  outer: StatementContext,
  schema: TableSchema,
  open: (context: StatementContext) => Promise<Sink>,
  { columns: listed, source }: Pick<ast.Insert, 'columns' | 'source'>,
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

async function insertInto(
  context: StatementContext,
  entry: TableEntry,
  rows: Pick<ast.Insert, 'columns' | 'source'>,
): Promise<void> {
  const { definition } = entry;
  await insertRows(context, definition, (inner) => Insertion.open(inner, entry, definition), rows);
}

export function insertQuery(context: StatementContext, entry: TableEntry, query: ast.Query): Promise<void> {
  return insertInto(context, entry, { source: { kind: 'query', query } });
}

export async function insert(outer: StatementContext, statement: ast.Insert): Promise<void> {
  const context = await outer.withSettings(statement.settings);
  const { table: target } = statement;
  if (target.kind === 'tableFunction') return fail('NOT_IMPLEMENTED', 'INSERT INTO FUNCTION is not supported');
  return insertInto(context, holderOf(await entryNamed(context, target.name)), statement);
}
