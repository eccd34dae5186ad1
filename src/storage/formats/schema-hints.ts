import type { Field } from '../../runtime/types/data-type.ts';
import { parseStructure } from '../../runtime/types/parse-type.ts';
import type { FormatSettings } from './settings.ts';

/** Inferred fields, with the types that the user gave for some of them. */
export function withHints(fields: Field[], { schema_inference_hints: hints }: FormatSettings): Field[] {
  if (hints.trim() === '') return fields;
  const types = new Map(parseStructure(hints).map(({ name, type }) => [name, type]));
  return fields.map(({ name, type }) => ({ name, type: types.get(name) ?? type }));
}
