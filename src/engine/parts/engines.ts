/** The engines whose tables are lists of parts. */
import { analyseStored, isStored } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import { fail } from '../../runtime/errors.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import type { TableEngine } from '../tables/engine.ts';
import { aggregating, collapsing, type Fold, replacing, summing, versionedCollapsing, withVersion } from './folds.ts';
import { eagerly, type MergePolicy, whenMany } from './merge-policy.ts';
import { PartsTable } from './table.ts';
import { SEGMENT_ROWS_IN_MEMORY } from './writing.ts';

export interface PartsEngine extends Omit<TableEngine, 'open'> {
  /** Whether its parts are on disk, in a database that has one. */
  readonly lasts: boolean;
  readonly segmentRows: number;
  readonly policy: MergePolicy;
  readonly fold?: Fold;
  /** Where that is more than ORDER BY says. */
  sortKey?(definition: TableDefinition): readonly string[];
}

function checkKeys({ columns, engine }: TableDefinition, scope: Scope): void {
  const { orderBy = [], primaryKey = [], partitionBy = [], settings } = engine;
  if (primaryKey.some((key, i) => key !== orderBy[i]))
    fail('BAD_ARGUMENTS', 'The primary key must be the start of the sorting key');
  const stored = columns.filter(isStored);
  const names = stored.map(({ name }) => name);
  const allowsNull = settings.some(([name, value]) => name === 'allow_nullable_key' && !/^(0|false)$/.test(value));
  for (const sql of [...orderBy, ...partitionBy]) {
    const { type, traits } = analyseStored(scope, sql, names, (name) =>
      scope.build.column(name, stored[names.indexOf(name)].type),
    );
    if (traits.nondeterministic) fail('BAD_ARGUMENTS', `A key must be the same each time, which ${sql} is not`);
    if (type.kind === 'Nullable' && !allowsNull)
      fail('ILLEGAL_COLUMN', `The key ${sql} is Nullable, which needs the table setting allow_nullable_key`);
    if (type.kind === 'Float' && partitionBy.includes(sql))
      fail('BAD_ARGUMENTS', `A partition key cannot be a float, as ${sql} is`);
  }
}

const ON_DISK = { arity: [0, 0], lasts: true, segmentRows: 2 ** 20, policy: whenMany } as const;

function mergeTree(prefix: string, more: Partial<PartsEngine> = {}): PartsEngine {
  return {
    ...ON_DISK,
    name: `${prefix}MergeTree`,
    keys: 'sorted',
    namesColumnsFrom: 0,
    ...more,
    check(definition, scope) {
      checkKeys(definition, scope);
      more.fold?.(definition, 'merge');
    },
  };
}

const DEFINITIONS: readonly PartsEngine[] = [
  { name: 'Memory', arity: [0, 0], lasts: false, segmentRows: SEGMENT_ROWS_IN_MEMORY, policy: eagerly },
  ...['Log', 'TinyLog', 'StripeLog'].map((name) => ({ ...ON_DISK, name })),
  mergeTree(''),
  mergeTree('Replacing', { arity: [0, 2], fold: replacing }),
  mergeTree('Summing', { arity: [0, 1], fold: summing }),
  mergeTree('Aggregating', { fold: aggregating }),
  mergeTree('Collapsing', { arity: [1, 1], fold: collapsing }),
  mergeTree('VersionedCollapsing', { arity: [2, 2], fold: versionedCollapsing, sortKey: withVersion }),
];

export const PARTS_ENGINES: readonly TableEngine[] = DEFINITIONS.map((engine) => ({
  ...engine,
  open: (entry) => new PartsTable(entry, engine),
}));
