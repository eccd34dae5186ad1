/** The engines whose tables are lists of parts. */

import { isSwitchedOn, orderingOf, type TableDefinition, tableSetting } from '../catalog/definition.ts';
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
import { distinct, JOIN_SETTINGS, joining, joinTableOf, SET_SETTINGS } from './joins.ts';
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
  /** Whether its rows are read only as FINAL would have them. */
  readonly foldsOnRead?: true;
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

export const MEMORY: PartsEngine = {
  name: 'Memory',
  arity: [0, 0],
  lasts: false,
  segmentRows: SEGMENT_ROWS_IN_MEMORY,
  policy: eagerly,
};

const DEFINITIONS: readonly PartsEngine[] = [
  MEMORY,
  { ...ON_DISK, name: 'Set', settings: SET_SETTINGS, fold: distinct, foldsOnRead: true },
  {
    ...ON_DISK,
    name: 'Join',
    arity: [3, Infinity],
    settings: JOIN_SETTINGS,
    fold: joining,
    foldsOnRead: true,
    check: joinTableOf,
  },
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
  open(entry) {
    const { engine: own } = entry.definition;
    const isPassing = tableSetting(own, 'persistent') !== undefined && !isSwitchedOn(own, 'persistent');
    return new PartsTable(entry, isPassing ? { ...engine, lasts: false } : engine);
  },
}));
