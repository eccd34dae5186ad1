/** A Nested column `n` is the arrays `n.a`, `n.b`, which have one length in each row. */
import { arrayType, type DataType, type Field, tupleType } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import { hasQualifier } from './identifiers.ts';
import type { Scope, Source } from './scope.ts';

export interface Member {
  /** Its name after the dot. */
  readonly field: string;
  readonly source: Source;
}

/** The members of the Nested column that the parts name, after a table's name or without one. */
export function nestedMembers(scope: Scope, parts: readonly string[]): Member[] {
  for (let start = 0; start <= 2 && start < parts.length; start++) {
    const prefix = `${parts.slice(start).join('.')}.`;
    const members = scope.sources
      .filter((source) => source.name.startsWith(prefix) && source.value.type.kind === 'Array')
      .filter((source) => hasQualifier(source, parts.slice(0, start)) && (start > 0 || !source.shadowed))
      .map((source) => ({ field: source.name.slice(prefix.length), source }));
    if (members.length > 0) return members;
  }
  return [];
}

export function namedTuple({ build }: Scope, names: readonly string[], values: readonly Expr[]): Expr {
  return build.cast(
    build.call('tuple', values),
    tupleType(
      values.map(({ type }) => type),
      names,
    ),
  );
}

/** A Nested column as a whole: an array of named tuples. */
export function findNested(scope: Scope, parts: readonly string[]): Expr | undefined {
  const members = nestedMembers(scope, parts);
  if (members.length === 0) return undefined;
  const arrays = members.map(({ source }) => source.value);
  const elements = arrays.map(({ type }): DataType => (type.kind === 'Array' ? type.element : type));
  const names = members.map(({ field }) => field);
  return scope.build.cast(scope.build.call('arrayZip', arrays), arrayType(tupleType(elements, names)));
}

/** For each Nested column of a table that has several members, their positions. */
export function nestedGroups(fields: readonly Field[]): number[][] {
  const groups = new Map<string, number[]>();
  for (const [position, { name, type }] of fields.entries()) {
    const owner = type.kind === 'Array' ? /^([^.]+)\../s.exec(name)?.[1] : undefined;
    if (owner !== undefined) groups.set(owner, [...(groups.get(owner) ?? []), position]);
  }
  return [...groups.values()].filter(({ length }) => length > 1);
}
