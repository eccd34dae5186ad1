/** OPTIMIZE, and SYSTEM STOP and START MERGES. */
import { isStored, namesUsedIn } from '../../compiler/analyzer/schema.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatList } from '../../compiler/syntax/format-expression.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { isSwitchedOn } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { innerTablesOf } from '../catalog/inner-tables.ts';
import { checkProjectionMode } from '../parts/elements.ts';
import { namedRows } from '../parts/folds.ts';
import { collapse, mergedRows, mergeParts } from '../parts/merging.ts';
import { byPartition, chooseParts } from '../parts/partitions.ts';
import { PartsTable, type Version } from '../parts/table.ts';
import { holderOf } from '../tables/view.ts';
import type { StatementContext } from './context.ts';
import { entryNamed } from './names.ts';

/** The query that merges parts and keeps the first of the rows that are alike. */
function deduplicated(version: Version, by: readonly ast.Expression[]): string {
  const { definition } = version;
  const stored = definition.columns.filter(isStored).map(({ name }) => name);
  const listed = by.flatMap((node) => (node.kind === 'identifier' ? [node.parts.join('.')] : []));
  const keys = [...(definition.engine.orderBy ?? []), ...(definition.engine.partitionBy ?? [])].flatMap(namesUsedIn);
  const missing =
    listed.length === by.length &&
    by.length > 0 &&
    keys.find((name) => stored.includes(name) && !listed.includes(name));
  if (missing) fail('THERE_IS_NO_COLUMN', `DEDUPLICATE BY must list every column of the keys, and lacks ${missing}`);
  return `SELECT * FROM ${namedRows(definition, mergedRows(version))} LIMIT 1 BY ${by.length > 0 ? formatList(by) : stored.map(quoteName).join(', ')}`;
}

async function holdersNamed(context: StatementContext, name: ast.TableName): Promise<TableEntry[]> {
  const holder = holderOf(await entryNamed(context, name));
  const inner = innerTablesOf(holder).filter(({ instance }) => instance instanceof PartsTable);
  return inner.length > 0 ? inner : [holder];
}

export async function optimizeTable(outer: StatementContext, statement: ast.Optimize): Promise<void> {
  const context = await outer.withSettings(statement.settings);
  for (const entry of await holdersNamed(context, statement.name)) await optimizeParts(context, entry, statement);
}

async function optimizeParts(context: StatementContext, entry: TableEntry, statement: ast.Optimize): Promise<void> {
  const { final, cleanup, deduplicateBy } = statement;
  const { instance: table, definition, name } = entry;
  if (table.flush) return table.flush();
  if (!(table instanceof PartsTable))
    return fail('NOT_IMPLEMENTED', `${name} has no parts to merge: its engine is ${definition.engine.name}`);
  const { engine } = definition;
  if (deduplicateBy) checkProjectionMode(definition, 'deduplicate_merge_projection_mode', 'DEDUPLICATE');
  if (
    cleanup &&
    (engine.name !== 'ReplacingMergeTree' || !isSwitchedOn(engine, 'allow_experimental_replacing_merge_with_cleanup'))
  )
    fail(
      'SUPPORT_IS_DISABLED',
      'CLEANUP needs a ReplacingMergeTree with allow_experimental_replacing_merge_with_cleanup',
    );
  const chosen = await context.analyse((scope) => chooseParts(scope, definition, statement.partition));
  await table.merger.alone(async () => {
    for (const parts of byPartition(table.contents.parts.filter(({ info }) => chosen(info)))) {
      const hasWork = parts.length > 1 || final || cleanup || deduplicateBy || table.versionOf().unexpired;
      if (!hasWork) continue;
      await table.merger.merge(parts, (plain) => {
        const version = cleanup ? { ...plain, merged: table.engine.fold?.(plain.definition, 'final') } : plain;
        return deduplicateBy
          ? collapse(context, version, parts, deduplicated(version, deduplicateBy))
          : mergeParts(context, version, parts);
      });
    }
  });
}

export async function switchMerges(context: StatementContext, { action, name }: ast.System): Promise<void> {
  const [stopped, ofTtl] = [action.startsWith('STOP'), action.includes('TTL')];
  const { catalog } = context.session;
  if (!name && !ofTtl) catalog.mergesStopped = stopped;
  for (const { instance } of name ? await holdersNamed(context, name) : catalog.entries) {
    if (!(instance instanceof PartsTable)) continue;
    if (ofTtl) instance.merger.keepsExpired = stopped;
    else if (name || !stopped) instance.merger.stopped = stopped;
    if (stopped) await instance.merger.alone(async () => {});
  }
}
