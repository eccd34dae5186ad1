/** The engines whose tables are lists of parts. */

import { orderingOf, type TableDefinition } from '../catalog/definition.ts';
import type { TableEngine } from '../tables/engine.ts';
import { checkElements, checkProjectionMode } from './elements.ts';
import { checkTtl } from './expiry.ts';
import {
  aggregating,
  coalescing,
  collapsing,
  type Fold,
  replacing,
  summing,
  versionedCollapsing,
  withVersion,
} from './folds.ts';
import { checkKeys } from './keys.ts';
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

const ON_DISK = { arity: [0, 0], lasts: true, segmentRows: 2 ** 20, policy: whenMany } as const;

function mergeTree(prefix: string, more: Partial<PartsEngine> = {}): PartsEngine {
  return {
    ...ON_DISK,
    name: `${prefix}MergeTree`,
    keys: 'sorted',
    namesColumnsFrom: 0,
    ...more,
    check(definition, scope, before) {
      checkKeys(scope, definition, before);
      checkElements(scope, definition, before);
      checkTtl(scope, definition);
      if (more.fold?.(definition, 'merge'))
        checkProjectionMode(definition, 'deduplicate_merge_projection_mode', definition.engine.name);
    },
  };
}

const DEFINITIONS: readonly PartsEngine[] = [
  { name: 'Memory', arity: [0, 0], lasts: false, segmentRows: SEGMENT_ROWS_IN_MEMORY, policy: eagerly },
  ...['Log', 'TinyLog', 'StripeLog'].map((name) => ({ ...ON_DISK, name })),
  mergeTree(''),
  mergeTree('Replacing', { arity: [0, 2], fold: replacing }),
  mergeTree('Summing', { arity: [0, 1], fold: summing }),
  mergeTree('Coalescing', { arity: [0, 1], fold: coalescing }),
  mergeTree('Aggregating', { fold: aggregating }),
  mergeTree('Collapsing', { arity: [1, 1], fold: collapsing }),
  mergeTree('VersionedCollapsing', {
    arity: [2, 2],
    fold: versionedCollapsing,
    sortKey: (definition) => orderingOf(withVersion(definition)),
  }),
];

export const PARTS_ENGINES: readonly TableEngine[] = DEFINITIONS.map((engine) => ({
  ...engine,
  open: (entry) => new PartsTable(entry, engine),
}));
