/** A table with the engine Join is the right side only of the join that it was made for. */
import { fail } from '../../runtime/errors.ts';
import { dependsOnlyOn } from '../plan/join-keys.ts';
import type * as ast from '../syntax/ast.ts';
import type { Relation } from './from.ts';
import { kindOf, type Matching } from './join-steps.ts';
import type { Scope } from './scope.ts';

export interface JoinTable {
  readonly strictness: string;
  readonly type: string;
  readonly keys: readonly string[];
  readonly usesNulls: boolean;
}

export function checkJoinTable(scope: Scope, node: ast.Join, right: Relation, { keys, rest }: Matching): void {
  const { joinTable: made, sources, step } = right;
  if (!made || node.type === 'CROSS' || node.type === 'PASTE') return;
  const refuse = (rule: string) => fail('INCOMPATIBLE_TYPE_OF_JOIN', `This Join table ${rule}`);
  const { type, strictness } = kindOf(scope, node);
  const isMade = (kind: Pick<JoinTable, 'type'> & { strictness?: string }) =>
    kind.type === made.type && kind.strictness === made.strictness;
  if (!isMade({ type, strictness }) && !isMade(node)) refuse(`takes only ${made.strictness} ${made.type} JOIN`);
  if (/^(LEFT|FULL)$/.test(node.type) && scope.environment.settings.join_use_nulls !== made.usesNulls)
    refuse(`needs join_use_nulls = ${Number(made.usesNulls)}`);
  const own = sources.flatMap(({ name, value }) => (made.keys.includes(name) ? [value] : []));
  const used = keys.map((key) => key.right);
  const isByKeys = own.every((key) => used.includes(key)) && used.every((key) => own.includes(key));
  if (!isByKeys || rest.some(dependsOnlyOn(step)))
    refuse(`is joined by ${made.keys.join(', ')} alone, without a conversion`);
}
