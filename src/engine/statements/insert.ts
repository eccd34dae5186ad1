import { scanOf } from '../../compiler/analyzer/from.ts';
import { analyseQuery } from '../../compiler/analyzer/query.ts';
import { insertedColumns, planInsert, type Supplied } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { bytesSource } from '../../storage/sources/bytes.ts';
import { formattedTable } from '../../storage/tables/formatted.ts';
import type { StoredTable } from '../catalog.ts';
import { PartBuilder } from '../part-builder.ts';
import { outerSettings, type StatementContext } from './context.ts';
import { valuesTable } from './insert-values.ts';
import { qualifiedName } from './names.ts';

/** The rows that an insert gives, and what they supply for each of its columns. */
function analyseSource(
  context: StatementContext,
  scope: Scope,
  source: ast.Insert['source'],
  fields: readonly Field[],
): [Step, Supplied[]] {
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

/** Inserts all the rows or, on an error, none. */
export async function insertInto(
  outer: StatementContext,
  table: StoredTable,
  listed: ast.Insert['columns'],
  source: ast.Insert['source'],
): Promise<void> {
  const context = await outer.withSettings(source.kind === 'query' ? outerSettings(source.query) : []);
  const { root } = await context.plan((scope) => {
    const positions = insertedColumns(scope, table.columns, listed);
    const [input, supplied] = analyseSource(
      context,
      scope,
      source,
      positions.map((position) => table.storage.fields[position]),
    );
    return {
      root: planInsert(scope, table.columns, input, new Map(positions.map((position, i) => [position, supplied[i]]))),
    };
  });
  const builder = new PartBuilder(table.storage.fields, context.execution);
  for await (const block of context.run(root)) await builder.add(block);
  await table.storage.append(await builder.finish(), builder.write);
}

export async function insert(outer: StatementContext, statement: ast.Insert): Promise<void> {
  const context = await outer.withSettings(statement.settings);
  const { table: target } = statement;
  if (target.kind === 'tableFunction') return fail('NOT_IMPLEMENTED', 'INSERT INTO FUNCTION is not supported');
  const table = await context.analyse((scope) =>
    scope.at(target.at, () => context.session.catalog.stored(...qualifiedName(scope, target.name))),
  );
  return insertInto(context, table, statement.columns, statement.source);
}
