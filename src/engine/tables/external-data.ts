/** Data that comes with a query, as temporary tables. */
import { checkDistinctNames } from '../../compiler/analyzer/schema.ts';
import { fail } from '../../runtime/errors.ts';
import type { Field, TupleType } from '../../runtime/types/data-type.ts';
import { parseDataType, parseStructure } from '../../runtime/types/parse-type.ts';
import type { ByteSource } from '../../storage/byte-source.ts';
import { formattedTable } from '../../storage/tables/formatted.ts';
import type { StatementContext } from '../statements/context.ts';
import { addGivenTable } from '../statements/create.ts';

export interface ExternalTable {
  /** It can be read any number of times. */
  readonly source: ByteSource;
  readonly name?: string;
  readonly format?: string;
  /** As in `a UInt8, b String`. */
  readonly structure?: string;
  /** As in `UInt8, String`, for columns called `_1` and `_2`. */
  readonly types?: string;
}

function fieldsOf({ structure, types }: ExternalTable, name: string): readonly Field[] {
  if (structure !== undefined) return parseStructure(structure);
  if (types === undefined) return fail('BAD_ARGUMENTS', `External table ${name} needs its structure or its types`);
  return (parseDataType(`Tuple(${types})`) as TupleType).elements.map((type, i) => ({ name: `_${i + 1}`, type }));
}

/** Gives the table's name. */
export async function addExternalTable(context: StatementContext, external: ExternalTable): Promise<string> {
  const { name = '_data', format = 'TabSeparated', source } = external;
  const fields = fieldsOf(external, name);
  checkDistinctNames(fields.map((field) => field.name));
  await addGivenTable(
    context,
    name,
    await formattedTable(source, { format, fields }, context.environment.formats),
    false,
  );
  return name;
}
