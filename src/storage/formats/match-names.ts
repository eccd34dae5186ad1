import type { Field } from '../../runtime/types/data-type.ts';

/**
 * For each of a file's column names, the position of its field, or -1.
 * A name in another case also matches, if the field has no exact match and no other is spelled like it.
 */
export function matchNames(names: readonly string[], fields: readonly Pick<Field, 'name'>[]): number[] {
  const exact = new Map(fields.map(({ name }, i) => [name, i]));
  const present = new Set(names);
  const folded = new Map<string, number>();
  for (const [i, { name }] of fields.entries()) {
    if (!present.has(name)) folded.set(name.toLowerCase(), folded.has(name.toLowerCase()) ? -1 : i);
  }
  return names.map((name) => exact.get(name) ?? folded.get(name.toLowerCase()) ?? -1);
}
