/** From `ENGINE = ...` as written to what the catalog keeps of it. */

import { analyseValue } from '../../compiler/analyzer/expressions.ts';
import { headerEntries, keyedArgument } from '../../compiler/analyzer/from.ts';
import { analyseStored, isStored } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import type { EngineDefinition, TableDefinition } from '../catalog/definition.ts';
import type { SessionEnvironment } from '../environment.ts';
import { isSetting } from '../settings.ts';
import { engineParameters, takesKey } from '../tables/arguments.ts';
import type { TableEngine } from '../tables/engine.ts';
import { findEngine } from '../tables/engines.ts';

/** ClickHouse's table settings that only say how it lays out and merges parts. They are kept, and have no effect. */
const TUNING =
  /^(index_granularity|(min|max)_(?!.*_to_keep)|merge_|number_of_free|(inactive_)?parts_to_|old_parts_|vertical_merge|enable_(vertical|mixed|index|block)|ratio_of_|fsync_|use_|compress|primary_key_|marks_|cleanup_|write_|allow_|auto_stat|add_minmax|prewarm_|remove_empty|replace_long|.*serialization|storage_policy)/;

/** The expressions of a key: a tuple stands for its elements. */
export function keyOf(node: ast.Expression): string[] {
  return (node.kind === 'call' && node.name === 'tuple' ? node.args : [node]).map(formatExpression);
}

/** A constant is stored as its value, since `currentDatabase()` or a parameter would not mean the same later. */
export function constantText(scope: Scope, node: ast.Expression): string {
  if (node.kind === 'identifier' || node.kind === 'literal') return formatExpression(node);
  const headers = headerEntries(node)?.map((entry) => entry.map((part) => constantText(scope, part)).join(' = '));
  if (headers) return `headers(${headers.join(', ')})`;
  const keyed = keyedArgument(node);
  if (keyed) return `${quoteName(keyed[0])} = ${constantText(scope, keyed[1])}`;
  const { type, value } = analyseValue(scope, node);
  if (typeof value === 'string') return quoteString(decodeUtf8(value));
  return type.kind === 'Int'
    ? String(value)
    : scope.fail(node.at, 'BAD_ARGUMENTS', `Expected a string or a whole number, not ${type.name}`);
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
    if (!isSetting(name) && !TUNING.test(name) && !own?.has(name) && !(signature && takesKey(signature, name)))
      scope.fail(at, 'UNKNOWN_SETTING', `Table setting ${name} is unknown or not supported`);
    if (value) settings.set(name, mapText(scope, value) ?? constantText(scope, value));
    else settings.delete(name);
  }
  return [...settings];
}

export function analyseEngine(scope: Scope, clause: ast.EngineClause | undefined, otherwise: string): EngineDefinition {
  const { args = [], orderBy, primaryKey, partitionBy, sampleBy, ttl, settings = [], at = 0 } = clause ?? {};
  return scope.at(at, () => {
    const found = findEngine(clause?.name ?? otherwise);
    const { name, arity, keys, namesColumnsFrom = Infinity } = found;
    if (args.length < arity[0] || args.length > arity[1]) {
      const expected = arity[0] === arity[1] ? arity[0] || 'no' : arity.join(' to ');
      fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `Engine ${name} takes ${expected} arguments, not ${args.length}`);
    }
    if (
      keys !== 'sorted' &&
      (orderBy || sampleBy || ttl || (primaryKey && keys !== 'primary') || (partitionBy && keys !== 'partitioned'))
    ) {
      const but = keys ? ` but ${keys === 'primary' ? 'PRIMARY KEY' : 'PARTITION BY'}` : '';
      fail('BAD_ARGUMENTS', `Engine ${name} takes no keys${but}`);
    }
    if (ttl) fail('NOT_IMPLEMENTED', 'TTL is not supported');
    const sorting = orderBy ?? primaryKey;
    const partition = partitionBy && keyOf(partitionBy);
    return {
      name,
      args: args.map((arg, i) => (i >= namesColumnsFrom ? formatExpression(arg) : constantText(scope, arg))),
      orderBy: keys === 'sorted' ? (sorting ? keyOf(sorting) : []) : undefined,
      primaryKey: primaryKey && keyOf(primaryKey),
      partitionBy: partition?.length ? partition : undefined,
      sampleBy: sampleBy && formatExpression(sampleBy),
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

/** Refuses a definition that could not be used. */
export function checkDefinition(scope: Scope, definition: TableDefinition): void {
  const stored = definition.columns.filter(isStored);
  if (stored.length === 0) fail('EMPTY_LIST_OF_COLUMNS_PASSED', 'A table needs at least one column that is stored');
  const names = stored.map(({ name }) => name);
  for (const { check } of definition.constraints)
    analyseStored(scope, check, names, (name) => scope.build.column(name, stored[names.indexOf(name)].type));
  findEngine(definition.engine.name).check?.(definition, scope);
}
