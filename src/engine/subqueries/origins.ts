import type { Step } from '../../compiler/plan/step.ts';
import type { Table } from '../../runtime/table.ts';
import type { SubqueryRunner } from './runner.ts';

/** What computes a table that is a part of its query. */
export type Origin =
  | { readonly kind: 'stored'; readonly plan: Step; readonly runner: SubqueryRunner }
  | { readonly kind: 'recursion'; readonly first: Step; readonly next: Step; readonly runner: SubqueryRunner }
  | { readonly kind: 'round'; readonly next: () => Step };

/** An artefact compiles these plans too, rather than read the tables. */
export const ORIGINS = new WeakMap<Table, Origin>();

export function withOrigin(origin: Origin, table: Table): Table {
  ORIGINS.set(table, origin);
  return table;
}
