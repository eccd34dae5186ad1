/** The privileges of one user or role: grants and partial revokes, of which a later one overrides an earlier. */
import type { GrantedPrivilege } from '../../compiler/syntax/access/ast.ts';
import { appliesTo, type Leaf, leavesOf } from './privileges.ts';

/** A database, a table and a column, as far as they are named. */
export type Path = readonly string[];

export interface GrantRule {
  readonly privilege: string;
  readonly path: Path;
  readonly revokes: boolean;
  /** A grant gives the grant option too. A revoke takes only that. */
  readonly option: boolean;
}

export const covers = (outer: Path, inner: Path): boolean =>
  outer.length <= inner.length && outer.every((name, i) => name === inner[i]);

/** Those that an object of this path can have. */
export const leavesAt = (privilege: string, path: Path): Leaf[] =>
  leavesOf(privilege).filter((leaf) => appliesTo(leaf, path));

const touches = (rule: GrantRule, leaf: Leaf): boolean =>
  appliesTo(leaf, rule.path) && leavesOf(rule.privilege).includes(leaf);

function holdsAt(rules: readonly GrantRule[], leaf: Leaf, path: Path, withOption: boolean): boolean {
  // A plain grant says nothing of the option, and a revoke of the option nothing of the privilege.
  const decides = ({ revokes, option }: GrantRule) => (revokes ? withOption || !option : option || !withOption);
  return rules.findLast((rule) => covers(rule.path, path) && decides(rule) && touches(rule, leaf))?.revokes === false;
}

/** Whether some list gives the privilege on `every` part of the object, or on `some` part. */
export function holdsOn(
  lists: readonly (readonly GrantRule[])[],
  extent: 'every' | 'some',
  privilege: string,
  path: Path,
  withOption = false,
): boolean {
  // The parts that no rule names are all as the object itself is.
  const parts = [
    path,
    ...lists.flat().flatMap((rule) => (rule.path.length > path.length && covers(path, rule.path) ? [rule.path] : [])),
  ];
  return leavesAt(privilege, path)[extent]((leaf) =>
    parts[extent]((part) => lists.some((rules) => holdsAt(rules, leaf, part, withOption))),
  );
}

/** The list with one more rule, and without those that then say nothing. */
export function withRule(rules: readonly GrantRule[], rule: GrantRule): GrantRule[] {
  const { privilege, path, revokes, option } = rule;
  const isWithin = (other: GrantRule) =>
    covers(path, other.path) && leavesAt(other.privilege, other.path).every((leaf) => touches(rule, leaf));
  const settlesBoth = revokes !== option || (!revokes && !rules.some((other) => other.option));
  const kept = rules.flatMap((other) => {
    if (!isWithin(other)) return [other];
    if (settlesBoth) return [];
    return revokes && !other.revokes ? [{ ...other, option: false }] : [other];
  });
  const changes = revokes
    ? holdsOn([kept], 'some', privilege, path, option)
    : !holdsOn([kept], 'every', privilege, path, option);
  return changes ? [...kept, rule] : kept;
}

export function asGranted(privilege: string, path: Path): GrantedPrivilege {
  return { privilege, on: path.slice(0, 2), columns: path.length > 2 ? [path[2]] : undefined };
}
