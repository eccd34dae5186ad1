/** From `ENGINE = ...` as written to what the catalog keeps of it. */

import { analyseValue } from '../../compiler/analyzer/expressions.ts';
import { headerEntries, keyedArgument, patternArgument } from '../../compiler/analyzer/from.ts';
import { isStored } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import type { EngineDefinition, TableDefinition } from '../catalog/definition.ts';
import type { SessionEnvironment } from '../environment.ts';
import { hasTtl } from '../parts/expiry.ts';
import { JOIN_SETTINGS } from '../parts/joins.ts';
import { analyseOnRow, keyOf, oldSyntax } from '../parts/keys.ts';
import { isOwnSetting, isSetting } from '../settings.ts';
import { engineParameters, takesKey } from '../tables/arguments.ts';
import type { TableEngine } from '../tables/engine.ts';
import { findEngine } from '../tables/engines.ts';
import type { StatementContext } from './context.ts';

/** ClickHouse's table settings that only say how it lays out and merges parts. They are kept, and have no effect. */
const TUNING =
  /^(index_granularity|(min|max)_(?!.*_to_keep)|merge_|number_of_free|(inactive_)?parts_to_|old_parts_|vertical_merge|enable_(vertical|mixed|index|block)|ratio_of_|fsync_|use_|compress|primary_key_|marks_|cleanup_|write_|allow_|auto_stat|add_minmax|prewarm_|remove_empty|replace_long|.*serialization|storage_policy)/;

const MORE_TUNING =
  /^(compact_parts_|object_shared_|map_buckets_|text_index_|(exclude_)?materialize_|ttl_only_|escape_|shared_merge_|replicated_|concurrent_part_|columns_(to|and)_|always_|refresh_|remove_|distributed_index_|in_memory_|adaptive_write_|number_of_|finished_mut|optimize_row_|apply_patches_|default_compression_|compute_exact_|load_existing_|exclude_deleted_|assign_part_|packed_skip_|part_minmax_|temporary_dir|lock_acquire_timeout_for|simultaneous_|background_task_|clean_deleted_)/;
/** These are read where they matter. */
const HONOURED =
  /^(.*_projection_mode|alter_column_secondary_index_mode|check_sample_column_is_correct|compatibility_allow_sampling_.*)$/;

const isTableSetting = (name: string): boolean => [TUNING, MORE_TUNING, HONOURED].some((names) => names.test(name));

/** Those of an engine's settings that are a session's, and not the table's too, hold for the statement. */
export function statementSettings(engine: ast.EngineClause | undefined): ast.Setting[] {
  const own = engine?.name === 'Join' ? JOIN_SETTINGS : undefined;
  const holds = (name: string) => isOwnSetting(name) || (isSetting(name) && !isTableSetting(name));
  return engine?.settings.filter(({ name }) => holds(name) && !own?.has(name)) ?? [];
}

/** A constant is stored as its value, since `currentDatabase()` or a parameter would not mean the same later. */
export function constantText(scope: Scope, node: ast.Expression): string {
  if (node.kind === 'identifier' || node.kind === 'literal') return formatExpression(node);
  const headers = headerEntries(node)?.map((entry) => entry.map((part) => constantText(scope, part)).join(' = '));
  if (headers) return `headers(${headers.join(', ')})`;
  const pattern = patternArgument(node);
  if (pattern) return `REGEXP(${constantText(scope, pattern)})`;
  const keyed = keyedArgument(node);
  if (keyed) return `${quoteName(keyed[0])} = ${constantText(scope, keyed[1])}`;
  const { type, value } = analyseValue(scope, node);
  if (typeof value === 'string') return quoteString(decodeUtf8(value));
  return type.kind === 'Int' || type.kind === 'Float'
    ? String(value)
    : scope.fail(node.at, 'BAD_ARGUMENTS', `Expected a string or a number, not ${type.name}`);
}

function mapText(scope: Scope, node: ast.Expression): string | undefined {
  if (node.kind !== 'call' || node.name !== 'map') return undefined;
  const { type, value } = analyseValue(scope, node);
  return decodeUtf8(plainWriter(type, 'UTC')(value));
}

/** The settings with these changed. One without a value is removed. */
export function withTableSettings(
  scope: Scope,
  before: EngineDefinition['settings'],
  changes: readonly ast.Setting[],
  { signature, settings: own }: Pick<TableEngine, 'signature' | 'settings'>,
): EngineDefinition['settings'] {
  const settings = new Map(before);
  for (const { name, value, at } of changes) {
    if (!isSetting(name) && !isTableSetting(name) && !own?.has(name) && !(signature && takesKey(signature, name)))
      scope.fail(at, 'UNKNOWN_SETTING', `Table setting ${name} is unknown or not supported`);
    if (value) settings.set(name, mapText(scope, value) ?? constantText(scope, value));
    else settings.delete(name);
  }
  return [...settings];
}

/** In the MergeTree family, the keys that the clause leaves out are those of `model`. */
export function analyseEngine(
  { environment }: Pick<StatementContext, 'environment'>,
  scope: Scope,
  clause: ast.EngineClause | undefined,
  otherwise: string,
  model?: EngineDefinition,
): EngineDefinition {
  const {
    args = [],
    orderBy,
    descending,
    primaryKey,
    partitionBy,
    sampleBy,
    ttl,
    settings = [],
    at = 0,
  } = clause ?? {};
  return scope.at(at, () => {
    const found = findEngine(clause?.name ?? otherwise);
    const { name, arity, keys, namesColumnsFrom = Infinity } = found;
    const isBare = !(orderBy || primaryKey || partitionBy || sampleBy || ttl) && settings.length === 0;
    const old = keys === 'sorted' && isBare ? oldSyntax(name, args) : undefined;
    if (old && !environment.settings.allow_deprecated_syntax_for_merge_tree)
      fail(
        'BAD_ARGUMENTS',
        'Keys as arguments need allow_deprecated_syntax_for_merge_tree: use ORDER BY and PARTITION BY',
      );
    const { length } = old?.args ?? args;
    if (length < arity[0] || length > arity[1]) {
      const expected =
        arity[0] === arity[1] ? arity[0] || 'no' : arity[1] === Infinity ? `${arity[0]} or more` : arity.join(' to ');
      fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `Engine ${name} takes ${expected} arguments, not ${length}`);
    }
    if (old) return old;
    if (
      keys !== 'sorted' &&
      (orderBy || sampleBy || ttl || (primaryKey && keys !== 'primary') || (partitionBy && keys !== 'partitioned'))
    ) {
      const but = keys ? ` but ${keys === 'primary' ? 'PRIMARY KEY' : 'PARTITION BY'}` : '';
      fail('BAD_ARGUMENTS', `Engine ${name} takes no keys${but}`);
    }
    const taken = keys === 'sorted' && model?.orderBy && !model.oldArgs ? model : undefined;
    const primary = primaryKey ? keyOf(primaryKey) : taken?.primaryKey;
    const partition = partitionBy ? keyOf(partitionBy) : taken?.partitionBy;
    const sorting = orderBy ? keyOf(orderBy) : taken?.orderBy?.length ? taken.orderBy : primary;
    return {
      name,
      args: args.map((arg, i) => (i >= namesColumnsFrom ? formatExpression(arg) : constantText(scope, arg))),
      orderBy: keys === 'sorted' ? (sorting ?? []) : undefined,
      descending: orderBy ? descending : taken?.descending,
      primaryKey: primary,
      partitionBy: partition?.length ? partition : undefined,
      sampleBy: sampleBy ? formatExpression(sampleBy) : taken?.sampleBy,
      ttl: ttl ?? taken?.ttl,
      settings: withTableSettings(scope, [], settings, found),
    };
  });
}

/** Refuses a user who may not reach what the engine does, or use its collection as it does. */
export function requireEngine(
  environment: SessionEnvironment,
  engine: EngineDefinition,
  { source, signature }: Pick<TableEngine, 'source' | 'signature'> = findEngine(engine.name),
): void {
  environment.requireSource(source);
  if (signature) engineParameters(signature, engine, environment.tableContext.collection);
}

/** Refuses a definition that could not be used. `before` is the one that is being altered. */
export function checkDefinition(scope: Scope, definition: TableDefinition, before?: TableDefinition): void {
  const { columns, constraints, indexes = [], projections = [], engine } = definition;
  if (!columns.some(isStored)) fail('EMPTY_LIST_OF_COLUMNS_PASSED', 'A table needs at least one column that is stored');
  for (const { check, assumed } of constraints) if (!assumed) analyseOnRow(scope, definition, check, 'check');
  const { keys, check } = findEngine(engine.name);
  if ((keys !== 'sorted' || engine.oldArgs) && (indexes.length + projections.length > 0 || hasTtl(definition)))
    fail('BAD_ARGUMENTS', 'Only the MergeTree family, with ORDER BY, has indexes, projections and TTL');
  check?.(definition, scope, before);
}
