/** A table's fields, for formats that declare their columns. */
import { type Layout, plainLayout } from '../../../runtime/columns/layout.ts';
import { fail } from '../../../runtime/errors.ts';
import { suggestion } from '../../../runtime/suggest.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import type { ReadRequest } from '../format.ts';
import { matchNames } from '../match-names.ts';
import { withNullability } from '../nullability.ts';
import { withHints } from '../schema-hints.ts';
import type { FormatSettings } from '../settings.ts';

/** For a schema in which a column is Nullable unless its writer took care. */
export function inferredFields(declared: readonly Field[], subject: string, settings: FormatSettings): Field[] {
  if (declared.length === 0) fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `${subject} has no columns`);
  const mode = settings.schema_inference_make_columns_nullable;
  const isNullable = mode <= 1 ? mode === 1 : undefined;
  const fields = declared.map(({ name, type }) => ({ name, type: withNullability(type, isNullable) }));
  return withHints(fields, settings);
}

/** The file's column for each wanted field; undefined where it has none. */
export function wantedColumns<Stored extends { readonly name: string }>(
  columns: readonly Stored[],
  { fields, wanted, source }: ReadRequest,
  format: string,
  allowMissing: boolean,
): (Stored | undefined)[] {
  const names = columns.map(({ name }) => name);
  const targets = matchNames(names, fields);
  return wanted.map((position) => {
    const column = columns[targets.indexOf(position)];
    if (column || allowMissing) return column;
    const { name } = fields[position];
    return fail('THERE_IS_NO_COLUMN', `${format} file ${source} has no column ${name}${suggestion(name, names)}`);
  });
}

export function refuseUnknownColumns(names: readonly string[], fields: readonly Field[]): void {
  const unknown = matchNames(names, fields).indexOf(-1);
  if (unknown >= 0) fail('INCORRECT_DATA', `it has a column ${names[unknown]}, which the structure lacks`);
}

/** The plain layout, but with dictionaries for the strings of the chosen types. */
export function layoutWithDictionaries(type: DataType, isCoded: (type: DataType) => boolean): Layout {
  const inside = (inner: DataType) => layoutWithDictionaries(inner, isCoded);
  if (type.kind === 'String' && isCoded(type)) return { kind: 'dictionary', array: 'Int32Array' };
  if (type.kind === 'Nullable') {
    return { kind: 'nullable', inner: inside({ ...type.inner, lowCardinality: type.lowCardinality }) };
  }
  if (type.kind === 'Array' || type.kind === 'Map') return { kind: 'list', elements: inside(type.element) };
  return type.kind === 'Tuple' ? { kind: 'tuple', fields: type.elements.map(inside) } : plainLayout(type);
}
