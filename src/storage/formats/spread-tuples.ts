import type { Field } from '../../runtime/types/data-type.ts';

/** The columns as CSV has them: each element of a tuple is a column of its own. */
export function spreadTuples(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => {
    const { name, type } = field;
    if (type.kind !== 'Tuple' || type.elements.length === 0) return [field];
    return spreadTuples(
      type.elements.map((element, i) => ({ name: `${name}.${type.names?.[i] ?? i + 1}`, type: element })),
    );
  });
}
