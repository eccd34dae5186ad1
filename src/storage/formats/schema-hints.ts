import type { DataType, Field } from '../../runtime/types/data-type.ts';
import { parseStructure } from '../../runtime/types/parse-type.ts';
import type { FormatSettings } from './settings.ts';

/** The types that the user gave for some columns, by name. */
export function hintedTypes({ schema_inference_hints: hints }: FormatSettings): Map<string, DataType> {
  return new Map(hints.trim() === '' ? [] : parseStructure(hints).map(({ name, type }) => [name, type]));
}

/** Declared or inferred fields, with the types that the user gave for some of them. */
export function withHints(fields: Field[], settings: FormatSettings): Field[] {
  const types = hintedTypes(settings);
  return fields.map(({ name, type }) => ({ name, type: types.get(name) ?? type }));
}
