import type { Expr } from '../plan/expression.ts';
import type { Relation } from './from.ts';
import type { Source } from './scope.ts';

/** A column of USING: what its bare name means, and the two columns that it stands for. */
export interface Merged {
  readonly name: string;
  readonly value: Expr;
  readonly sides: readonly Expr[];
}

type Names = Omit<Relation, 'step'>;

export const qualifiedName = ({ qualifiers: [qualifier = []], name }: Source): string => [...qualifier, name].join('.');

/**
 * The names of two joined sides. Of two tables, a name that both have means the left one's, and a result
 * qualifies the right one's. Of more, it is ambiguous and always qualified.
 */
export function combineSources(left: Names, right: Names, merged: readonly Merged[], prefersLeft: boolean): Source[] {
  const namesOf = ({ sources }: Names) => new Set(sources.map(({ name }) => name));
  const [leftNames, rightNames] = [namesOf(left), namesOf(right)];
  const several = left.tables + right.tables > 2 || !prefersLeft;
  const repeated = new Set([...leftNames].filter((name) => rightNames.has(name)));
  for (const source of left.sources) if (source.label !== undefined && !source.shadowed) repeated.add(source.name);

  // A table that is known only by a name which another has too is called by its database as well.
  const tables = [...new Set([...left.sources, ...right.sources].map(({ qualifiers }) => qualifiers))];
  const isShared = (own: Source['qualifiers']) =>
    own[1]?.length === 2 &&
    tables.some((other) => other !== own && other.some((name) => name.join() === own[0].join()));
  const alike = new Set(tables.filter(isShared));
  const labelOf = (source: Source) =>
    qualifiedName(alike.has(source.qualifiers) ? { ...source, qualifiers: source.qualifiers.slice(1) } : source);
  const named = (source: Source, isRight: boolean): Source => {
    const { name, value } = source;
    const shadowed = source.shadowed || merged.some((column) => column.name === name && column.sides.includes(value));
    if (shadowed) return { ...source, shadowed, label: isRight ? labelOf(source) : source.label };
    if (!repeated.has(name) || source.qualifiers.length === 0 || !(isRight || several)) return source;
    return { ...source, label: labelOf(source), ambiguous: several };
  };
  return [
    ...merged.map(({ name, value }) => ({ name, value, qualifiers: [] })),
    ...left.sources.map((source) => named(source, false)),
    ...right.sources.map((source) => named(source, true)),
  ];
}
