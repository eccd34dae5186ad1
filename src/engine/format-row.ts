/** formatRow. Formats load on demand and only here, so it is no function of the catalogue, and runs on this thread. */
import type { ScalarFunction } from '../functions/definition.ts';
import { byteString } from '../runtime/bytes.ts';
import { rowsToBlock } from '../runtime/columns/builder.ts';
import { fail } from '../runtime/errors.ts';
import { privateMemory } from '../runtime/memory.ts';
import { type Field, STRING } from '../runtime/types/data-type.ts';
import type { Value } from '../runtime/types/value.ts';
import type { FormatOptions } from '../storage/formats/format.ts';
import { canonicalFormatName, findOutputFormat } from '../storage/formats/index.ts';
import { hostedScalar } from './javascript/hosted.ts';

const BY_COLUMNS = /^(Pretty(?!JSON)|Native|Parquet|Arrow|Hash|Null)|Columns/;
const NOTHING_READ = { elapsedSeconds: 0, rowsRead: 0, bytesRead: 0 };

export async function rowFormatter(
  formatName: string,
  fields: readonly Field[],
  keepsNewline: boolean,
  options: FormatOptions,
): Promise<ScalarFunction> {
  const format = await findOutputFormat(formatName);
  if (BY_COLUMNS.test(canonicalFormatName(formatName)))
    fail('BAD_ARGUMENTS', `The format ${formatName} does not write rows one by one`);
  const types = fields.map(({ type }) => type);
  function run(...values: unknown[]): string {
    const encoder = format.createEncoder(fields, options);
    const text =
      byteString(encoder.write(rowsToBlock([values as Value[]], types, privateMemory))) +
      byteString(encoder.end(NOTHING_READ));
    return keepsNewline || !text.endsWith('\n') ? text : text.slice(0, -1);
  }
  // Calls are told apart by their names.
  const name = `formatRow${keepsNewline ? '' : 'NoNewline'}[${formatName} ${JSON.stringify(fields.map((field) => field.name))}]`;
  return hostedScalar({
    name,
    args: types,
    returns: STRING,
    deterministic: true,
    parts: { run },
    local: true,
    isPlain: true,
  });
}
