import { fail } from '../../runtime/errors.ts';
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

/** For columns that the data do not name. */
export function positionalNames(count: number, { column_names_for_schema_inference: list }: FormatSettings): string[] {
  if (list.trim() === '') return Array.from({ length: count }, (_, i) => `c${i + 1}`);
  const names = list.split(',').map((name) => name.trim());
  if (names.length === count) return names;
  return fail(
    'CANNOT_EXTRACT_TABLE_STRUCTURE',
    `column_names_for_schema_inference has ${names.length} names for ${count} columns`,
  );
}
