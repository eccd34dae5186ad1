import type { Code } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import type { Operand } from '../../fragments/operand.ts';
import type { Place, RecordField, RecordLayout } from '../../fragments/record.ts';
import type { ModuleBuilder, Pipeline } from '../module.ts';

/** What each group holds besides its keys. */
export interface GroupStates {
  /** A field that every row makes non-zero, if there is one. */
  readonly presence?: RecordField;
  /** Packs the states that are objects into the record. Absent if there are none. */
  readonly freeze?: (g: Emitter, state: Place) => void;
  merge(g: Emitter, into: Place, from: Place): void;
}

/** The merged groups, as the start of a pipeline. */
export interface Groups {
  readonly pipeline: Pipeline;
  readonly holdsRow?: (position: Code) => Code;
  at(position: Code): { readonly place: Place; key(index: number): Operand };
}

/**
 * Finds a record for each combination of keys. States add their fields to the layout, and are declared
 * with `hold`. Then any number of pipelines fill tables of their own, and one more merges them all.
 */
export interface Grouping {
  readonly layout: RecordLayout;
  hold(states: GroupStates): void;
  /** Emits the search for the row's group, whose states are zero if it is new. */
  find(pipeline: Pipeline, keys: readonly Operand[]): Place;
  merged(module: ModuleBuilder): Groups;
}

export const NO_STATES: GroupStates = { merge: () => {} };
