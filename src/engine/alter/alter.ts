/** ALTER TABLE. Its actions take effect together or not at all, unless one involves another table. */
import { nestedGroups } from '../../compiler/analyzer/nested.ts';
import { isStored, namesUsedIn } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { chooseParts } from '../parts/partitions.ts';
import { type Contents, PartsTable } from '../parts/table.ts';
import type { StatementContext } from '../statements/context.ts';
import { checkDefinition, keyOf, withTableSettings } from '../statements/engine-clause.ts';
import { entryNamed } from '../statements/names.ts';
import { findEngine } from '../tables/engines.ts';
import { alterColumns } from './columns.ts';
import { alterPartitions, type TransferAction, transferPartition } from './partitions.ts';
import { type Alteration, rewritten } from './rewrite.ts';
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
  switch (action.kind) {
    case 'addColumn':
    case 'modifyColumn':
    case 'dropColumn':
    case 'renameColumn':
    case 'commentColumn':
    case 'removeProperty':
      return alterColumns(scope, definition, action);
    case 'modifyComment':
      return { ...definition, comment: action.text };
    case 'modifyOrderBy':
      return withOrder(definition, action.key, original);
    case 'modifySettings':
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
      if (changed) checkDefinition(scope, changed);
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
  let [nextColumnId, rewrites] = [before.nextColumnId, false];
  const columnIds = stored.map(({ name, type, kind }, i) => {
    const oldName = action.kind === 'renameColumn' && name === action.text ? action.name : name;
    const index = old.findIndex((column) => column.name === oldName);
    if (index >= 0) values.set(name, `_CAST(${quoteName(oldName)}, ${quoteString(type.name)})`);
    if (old[index]?.type.name === type.name) return before.columnIds[index];
    rewrites ||= index >= 0 || kind !== undefined || nested.includes(i);
    return nextColumnId++;
  });
  const after = { ...before, definition, columnIds, nextColumnId };
  if (!rewrites) return after;
  if (before.detached.length > 0)
    fail(
      'ALTER_OF_COLUMN_IS_FORBIDDEN',
      'The table has detached parts, which would not fit it afterwards: attach or drop them first',
    );
  return rewritten(alteration, before, after, { values });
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
  if (changed) return adopt(alteration, contents, changed, action);
  const chosen = await context.analyse((scope) =>
    chooseParts(scope, definition, 'partition' in action ? action.partition : undefined),
  );
  switch (action.kind) {
    case 'update':
      return rewritten(alteration, contents, contents, { ...update(definition, action), chosen });
    case 'delete':
      return rewritten(alteration, contents, contents, { ...deletion(definition, action), chosen });
    case 'clearColumn':
    case 'materializeColumn': {
      const rewrite = refill(definition, action);
      return rewrite ? rewritten(alteration, contents, contents, { ...rewrite, chosen }) : contents;
    }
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
  return table.merger.alone(() =>
    table.commit(alteration.written, async (before) => {
      let contents = before;
      for (const action of actions) contents = await alterContents(alteration, contents, action, before.definition);
      context.execution.check();
      return contents;
    }),
  );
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

export async function alter(outer: StatementContext, { name, actions, settings }: ast.Alter): Promise<void> {
  const context = await outer.withSettings(settings);
  const entry = await entryNamed(context, name);
  const { instance } = entry;
  if (!(instance instanceof PartsTable)) return alterDefinition(context, entry, actions);
  if (!actions.some(isTransfer)) return alterParts(context, instance, actions);
  for (const action of actions)
    await (isTransfer(action) ? transferPartition(context, instance, action) : alterParts(context, instance, [action]));
}
