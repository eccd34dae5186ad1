/** ALTER TABLE. Its actions take effect together or not at all, unless one involves another table. */
import { nestedGroups } from '../../compiler/analyzer/nested.ts';
import { type ColumnSchema, isStored, namesUsedIn } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { checkProjectionMode } from '../parts/elements.ts';
import { hasTtl, ttlTimes } from '../parts/expiry.ts';
import { keyOf } from '../parts/keys.ts';
import { mergeParts } from '../parts/merging.ts';
import { chooseParts } from '../parts/partitions.ts';
import { type Contents, PartsTable } from '../parts/table.ts';
import type { StatementContext } from '../statements/context.ts';
import { modifyQuery } from '../statements/create-view.ts';
import { checkDefinition, withTableSettings } from '../statements/engine-clause.ts';
import { entryNamed } from '../statements/names.ts';
import { BufferTable } from '../tables/buffer.ts';
import { findEngine } from '../tables/engines.ts';
import { holderOf } from '../tables/view.ts';
import { alterColumns } from './columns.ts';
import { alterElements } from './elements.ts';
import { alterPartitions, type TransferAction, transferPartition } from './partitions.ts';
import { type Alteration, expired, rewritten } from './rewrite.ts';
import { deletion, refill, update } from './rows.ts';

/** Stored rows stay sorted only if the key loses its end, or gains columns that are the same in all of them. */
function withOrder(definition: TableDefinition, key: ast.Expression, original: TableDefinition): TableDefinition {
  const { engine, columns } = definition;
  const before = engine.orderBy ?? fail('BAD_ARGUMENTS', `Engine ${engine.name} has no sorting key`);
  const orderBy = keyOf(key);
  const varies = (name: string) =>
    original.columns.some((old) => old.name === name) || columns.some((column) => column.name === name && column.kind);
  const misfit = orderBy.find((sql, i) => (i < before.length ? sql !== before[i] : namesUsedIn(sql).some(varies)));
  if (misfit)
    fail(
      'BAD_ARGUMENTS',
      `The sorting key can gain only columns without a default that the same ALTER adds, at its end: ${misfit} is not one`,
    );
  return { ...definition, engine: { ...engine, orderBy, primaryKey: engine.primaryKey ?? before } };
}

/** Undefined for an action on rows or parts. */
function redefined(
  scope: Scope,
  definition: TableDefinition,
  action: ast.AlterAction,
  original: TableDefinition,
): TableDefinition | undefined {
  const { engine } = definition;
  if (engine.oldArgs && /^modify(OrderBy|SampleBy|Settings)$/.test(action.kind))
    fail('BAD_ARGUMENTS', 'A table whose keys are arguments cannot be altered in this way');
  switch (action.kind) {
    case 'addColumn':
    case 'modifyColumn':
    case 'dropColumn':
    case 'renameColumn':
    case 'commentColumn':
    case 'removeProperty':
    case 'columnSettings':
      return alterColumns(scope, definition, action);
    case 'addIndex':
    case 'addProjection':
    case 'addConstraint':
    case 'dropElement':
    case 'statistics':
      return alterElements(definition, action);
    case 'modifyTtl':
      if (!action.rules && !engine.ttl) fail('BAD_ARGUMENTS', 'The table has no TTL to remove');
      return { ...definition, engine: { ...engine, ttl: action.rules } };
    case 'modifySampleBy':
      if (!engine.orderBy || (!action.key && !engine.sampleBy)) fail('BAD_ARGUMENTS', 'The table has no SAMPLE BY');
      return { ...definition, engine: { ...engine, sampleBy: action.key && formatExpression(action.key) } };
    case 'modifyComment':
      return { ...definition, comment: action.text };
    case 'modifyOrderBy':
      return withOrder(definition, action.key, original);
    case 'modifySettings':
      if (action.settings.some(({ name }) => name === 'index_granularity'))
        fail('READONLY_SETTING', 'index_granularity cannot be changed');
      return {
        ...definition,
        engine: {
          ...definition.engine,
          settings: withTableSettings(scope, definition.engine.settings, action.settings, {
            settings: findEngine(definition.engine.name).settings,
          }),
        },
      };
    default:
      return undefined;
  }
}

function redefine(
  context: StatementContext,
  definition: TableDefinition,
  action: ast.AlterAction,
  original: TableDefinition,
): Promise<TableDefinition | undefined> {
  return context.analyse((scope) =>
    scope.at(action.at, () => {
      const changed = redefined(scope, definition, action, original);
      if (changed) checkDefinition(scope, changed, definition);
      return changed;
    }),
  );
}

/** Parts know columns by number, so they are rewritten only for a column that has new values. */
async function adopt(
  alteration: Alteration,
  before: Contents,
  definition: TableDefinition,
  action: ast.AlterAction,
): Promise<Contents> {
  const old = before.definition.columns.filter(isStored);
  const stored = definition.columns.filter(isStored);
  const nested = nestedGroups(stored).flat();
  const values = new Map<string, string>();
  const sources = new Map<string, number>();
  let [nextColumnId, rewrites] = [before.nextColumnId, false];
  const columnIds = stored.map(({ name, type, kind, default: fallback }, i) => {
    const oldName = action.kind === 'renameColumn' && name === action.text ? action.name : name;
    const index = old.findIndex((column) => column.name === oldName);
    if (index >= 0) sources.set(name, before.columnIds[index]);
    const cast = (sql: string) => `_CAST(${sql}, ${quoteString(type.name)})`;
    const was = quoteName(oldName);
    const fillsNulls = fallback && old[index]?.type.kind === 'Nullable' && type.kind !== 'Nullable';
    if (index >= 0)
      values.set(
        name,
        fillsNulls ? `if(isNull(${was}), ${cast(fallback)}, ${cast(`assumeNotNull(${was})`)})` : cast(was),
      );
    if (old[index]?.type.name === type.name) return before.columnIds[index];
    rewrites ||= index >= 0 || kind !== undefined || nested.includes(i);
    return nextColumnId++;
  });
  const after = { ...before, definition, columnIds, nextColumnId };
  const isRedefined = ({ name, type, default: sql }: ColumnSchema) =>
    old.some((column) => column.name === name && (column.default !== sql || column.type.name !== type.name));
  if (action.kind === 'removeProperty' && stored.some(isRedefined) && !rewrites) {
    // The values that the default gave become the column's own.
    const id = sources.get(action.name);
    const parts = after.parts.map(({ data, info }) => ({
      data,
      info: { ...info, unset: info.unset?.filter((other) => other !== id) },
    }));
    return { ...after, parts };
  }
  const refreshed = action.kind === 'renameColumn' ? undefined : stored.find(isRedefined)?.name;
  const rewrite = { values, sources, refreshed };
  if (!rewrites) return refreshed ? rewritten(alteration, before, after, { ...rewrite, onlyRefreshes: true }) : after;
  if (before.detached.length > 0)
    fail(
      'ALTER_OF_COLUMN_IS_FORBIDDEN',
      'The table has detached parts, which would not fit it afterwards: attach or drop them first',
    );
  return rewritten(alteration, before, after, rewrite);
}

async function alterContents(
  alteration: Alteration,
  contents: Contents,
  action: ast.AlterAction,
  original: TableDefinition,
): Promise<Contents> {
  const { context } = alteration;
  const { definition } = contents;
  const changed = await redefine(context, definition, action, original);
  if (changed) {
    const after = await adopt(alteration, contents, changed, action);
    const isNewTtl = action.kind === 'modifyTtl' ? action.rules : 'column' in action && action.column.ttl;
    return isNewTtl && context.environment.settings.materialize_ttl_after_modify
      ? expired(alteration, after, () => true)
      : after;
  }
  const chosen = await context.analyse((scope) =>
    chooseParts(scope, definition, 'partition' in action ? action.partition : undefined),
  );
  switch (action.kind) {
    case 'update': {
      const after = await rewritten(alteration, contents, contents, { ...update(definition, action), chosen });
      const timing = ttlTimes(definition).flatMap(namesUsedIn);
      return action.assignments.some(({ name }) => timing.includes(name)) ? expired(alteration, after, chosen) : after;
    }
    case 'delete':
      return rewritten(alteration, contents, contents, { ...deletion(definition, action), chosen });
    case 'clearColumn':
    case 'materializeColumn': {
      const rewrite = refill(definition, action);
      return rewrite ? rewritten(alteration, contents, contents, { ...rewrite, chosen }) : contents;
    }
    case 'materializeTtl':
      return hasTtl(definition)
        ? expired(alteration, contents, chosen)
        : fail('INCORRECT_QUERY', 'The table has no TTL');
    case 'upkeep':
      return contents;
    case 'modifyQuery':
      return fail('BAD_ARGUMENTS', 'MODIFY QUERY is for a materialized view, and stands alone');
    case 'dropPartition':
    case 'detachPartition':
    case 'attachPartition':
    case 'dropDetached':
      return alterPartitions(contents, action, chosen);
    default:
      return fail('LOGICAL_ERROR', `Unexpected action ${action.kind}`);
  }
}

function alterParts(context: StatementContext, table: PartsTable, actions: readonly ast.AlterAction[]): Promise<void> {
  const alteration: Alteration = { context, table, written: [] };
  return table.merger.alone(async () => {
    // A row that another hides must not come to light when that is deleted.
    const { parts } = table.contents;
    if (table.engine.foldsOnRead && parts.length > 0)
      await table.merger.merge(parts, (version) => mergeParts(context, version, parts));
    await table.commit(alteration.written, async (before) => {
      let contents = before;
      for (const action of actions) contents = await alterContents(alteration, contents, action, before.definition);
      context.execution.check();
      return contents;
    });
  });
}

async function alterDefinition(
  context: StatementContext,
  entry: TableEntry,
  actions: readonly ast.AlterAction[],
): Promise<void> {
  let { definition } = entry;
  for (const action of actions) {
    if (entry.instance.mutate && (action.kind === 'update' || action.kind === 'delete')) {
      await entry.instance.mutate(context, action);
      continue;
    }
    const own = findEngine(definition.engine.name).settings;
    const isTuning =
      action.kind === 'modifySettings' && action.settings.every(({ name }) => own?.get(name)?.isAlterable);
    const allowed =
      entry.instance.holdsNoRows || isTuning || action.kind === 'commentColumn' || action.kind === 'modifyComment';
    const changed = allowed ? await redefine(context, definition, action, entry.definition) : undefined;
    definition =
      changed ??
      fail('NOT_IMPLEMENTED', `${entry.name} cannot be altered in this way: its engine is ${definition.engine.name}`);
  }
  await entry.save(definition, entry.state);
}

const isTransfer = (action: ast.AlterAction): action is TransferAction => 'other' in action;

export async function alter(
  outer: StatementContext,
  { name, actions, lightweight, settings }: ast.Alter,
): Promise<void> {
  const context = await outer.withSettings(settings);
  const named = await entryNamed(context, name);
  if (actions.length === 1 && actions[0].kind === 'modifyQuery') return modifyQuery(context, named, actions[0].query);
  const entry = actions.every((action) => 'partition' in action && !isTransfer(action)) ? holderOf(named) : named;
  if (entry !== named) context.environment.require('ALTER TABLE', [entry.database, entry.name]);
  await entry.instance.flush?.();
  const instance = entry.instance instanceof BufferTable ? entry.instance.held : entry.instance;
  if (lightweight) checkProjectionMode(entry.definition, 'lightweight_mutation_projection_mode', 'DELETE FROM');
  if (!(instance instanceof PartsTable)) return alterDefinition(context, entry, actions);
  if (!actions.some(isTransfer)) return alterParts(context, instance, actions);
  for (const action of actions)
    await (isTransfer(action) ? transferPartition(context, instance, action) : alterParts(context, instance, [action]));
}
