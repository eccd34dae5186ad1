/** Native. A piece is one block, and each block names its own columns. */

import { conform } from '../../../runtime/columns/conform.ts';
import { fail } from '../../../runtime/errors.ts';
import type { Memory } from '../../../runtime/memory.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import { ByteQueue, chunksOf } from '../../byte-queue.ts';
import { convert, defaultColumn } from '../columnar/convert.ts';
import { reading, readingAsync, truncated } from '../columnar/damage.ts';
import { layoutWithDictionaries, refuseUnknownColumns, wantedColumns } from '../columnar/fields.ts';
import { copiedTo } from '../columnar/fixed.ts';
import type { InputFormat, ReadRequest } from '../format.ts';
import { withOmitted } from '../omissions.ts';
import { withHints } from '../schema-hints.ts';
import { readColumn } from './read-column.ts';
import { scanBlock } from './scan-block.ts';
import { scanStart } from './wire.ts';

interface BlockPiece {
  readonly rows: number;
  /** For each wanted field; undefined where the block has no such column. */
  readonly columns: readonly ({ readonly type: DataType; readonly data: Uint8Array } | undefined)[];
}

const layoutOf = (type: DataType) => layoutWithDictionaries(type, ({ lowCardinality }) => lowCardinality === true);

async function nextPiece(input: ByteQueue, request: ReadRequest, memory: Memory): Promise<BlockPiece | undefined> {
  while (!(await input.atEnd())) {
    const { result: block, size } = await scanStart(input, scanBlock);
    const bytes = input.advance(size);
    const names = block.columns.map(({ name }) => name);
    if (!request.settings.input_format_skip_unknown_fields) refuseUnknownColumns(names, request.fields);
    if (block.rows === 0) continue;
    const columns = wantedColumns(block.columns, request, 'Native', true).map(
      (column) => column && { type: column.type, data: copiedTo(memory, bytes.subarray(column.start, column.end)) },
    );
    return { rows: block.rows, columns };
  }
  return undefined;
}

export const nativeInput: InputFormat<BlockPiece> = {
  layoutOf,

  async inferFields(source, { settings }) {
    const subject = `Native file ${source.name}`;
    const isEmpty = (await source.peek(1)).length === 0;
    const columns = isEmpty ? [] : (await readingAsync(subject, () => scanStart(source, scanBlock))).result.columns;
    if (columns.length === 0) fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `${subject} has no columns`);
    const fields = columns.map(({ name, type }) => ({ name, type }));
    return withHints(fields, settings);
  },

  async split(source, request) {
    const input = new ByteQueue(chunksOf(source), truncated);
    return {
      next: (memory) => readingAsync(`Native file ${source.name}`, () => nextPiece(input, request, memory)),
      close: () => input.close(),
    };
  },

  decode({ rows, columns: stored }, { fields, wanted, source, settings, timeZone }, memory) {
    const columns = stored.map((column, i) => {
      const { name, type } = fields[wanted[i]];
      if (!column) return withOmitted(defaultColumn(type, rows, memory), 'all');
      const decoded = reading(`column ${name} of Native file ${source}`, () => {
        if (column.type.name !== type.name && !settings.input_format_native_allow_types_conversion) {
          fail('TYPE_MISMATCH', `it is a ${column.type.name}, not a ${type.name}`);
        }
        const values = readColumn(column.data, column.type, rows, memory);
        return convert(values, rows, column.type, type, { settings, timeZone, memory });
      });
      return conform(decoded, rows, layoutOf(type), memory);
    });
    return { rows, columns };
  },
};
