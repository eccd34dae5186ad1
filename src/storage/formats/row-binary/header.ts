/** A header is the count of columns, their names, and perhaps their types. */
import { fail } from '../../../runtime/errors.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import { damaged } from '../columnar/damage.ts';
import { refuseUnknownColumns } from '../columnar/fields.ts';
import type { ReadRequest } from '../format.ts';
import { matchNames } from '../match-names.ts';
import { type Scan, type WireCursor, writeText, writeVarint } from '../native/wire.ts';
import type { ByteWriter } from '../output/byte-writer.ts';

export type RowBinaryHeader = 'none' | 'names' | 'types';

export interface Declared {
  readonly names: readonly string[];
  readonly types?: readonly string[];
}

/** A column as it is stored, with the position of its field, or -1. */
export interface StoredColumn {
  readonly type: DataType;
  readonly field: number;
}

const MAX_COLUMNS = 1_000_000;

export function writeHeader(out: ByteWriter, fields: readonly Field[], header: RowBinaryHeader): void {
  if (header === 'none') return;
  writeVarint(out, fields.length);
  for (const { name } of fields) writeText(out, name);
  if (header === 'types') for (const { type } of fields) writeText(out, type.name);
}

export function* scanHeader(cursor: WireCursor, header: RowBinaryHeader): Scan<Declared> {
  const count = yield* cursor.scanVarint();
  if (count === 0 || count > MAX_COLUMNS) damaged('the header has a wrong count of columns');
  const texts: string[] = [];
  while (texts.length < count * (header === 'types' ? 2 : 1)) texts.push(yield* cursor.scanText());
  return { names: texts.slice(0, count), types: header === 'types' ? texts.slice(count) : undefined };
}

export function storedColumns(declared: Declared | undefined, { fields, settings }: ReadRequest): StoredColumn[] {
  if (!declared || !settings.input_format_with_names_use_header) {
    if (declared && declared.names.length !== fields.length) {
      fail('INCORRECT_DATA', `it has ${declared.names.length} columns, and the structure ${fields.length}`);
    }
    return fields.map(({ type }, field) => ({ type, field }));
  }
  const { names, types } = declared;
  // Without its type, there is no telling where a value ends.
  if (!types || !settings.input_format_skip_unknown_fields) refuseUnknownColumns(names, fields);
  return matchNames(names, fields).map((field, i, all) => {
    if (field >= 0 && all.indexOf(field) < i) fail('INCORRECT_DATA', `it has the column ${names[i]} twice`);
    const isTyped = types && (field < 0 || settings.input_format_with_types_use_header);
    const type = isTyped ? parseDataType(types[i]) : fields[field].type;
    if (field >= 0 && type.name !== fields[field].type.name) {
      fail('INCORRECT_DATA', `its column ${names[i]} is a ${type.name}, not a ${fields[field].type.name}`);
    }
    return { type, field };
  });
}
