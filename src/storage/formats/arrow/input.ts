/** Arrow's file and stream formats. A piece is one record batch. */

import { conform } from '../../../runtime/columns/conform.ts';
import { plainLayout } from '../../../runtime/columns/layout.ts';
import type { Memory } from '../../../runtime/memory.ts';
import { convert, defaultColumn } from '../columnar/convert.ts';
import { damaged, reading, readingAsync } from '../columnar/damage.ts';
import { inferredFields, wantedColumns } from '../columnar/fields.ts';
import type { InputFormat } from '../format.ts';
import { withOmitted } from '../omissions.ts';
import { BatchReader, type StoredArray } from './batch.ts';
import { decodeArray } from './decode.ts';
import { type Container, DICTIONARY_BATCH, FILE, RECORD_BATCH, STREAM } from './messages.ts';
import { type ArrowField, sqlTypeOf } from './schema.ts';

interface BatchPiece {
  readonly rows: number;
  /** Both are for each wanted field, and undefined where the file has no such column. */
  readonly stored: readonly (ArrowField | undefined)[];
  readonly arrays: readonly (StoredArray | undefined)[];
}

function arrowInput(container: Container): InputFormat<BatchPiece> {
  return {
    layoutOf: plainLayout,

    async inferFields(source, { settings }) {
      const subject = `Arrow file ${source.name}`;
      const declared = await readingAsync(subject, async () =>
        (await container.readFields(source)).map((field) => ({ name: field.name, type: sqlTypeOf(field) })),
      );
      return inferredFields(declared, subject, settings);
    },

    async split(source, request) {
      const subject = `Arrow file ${source.name}`;
      const messages = await readingAsync(subject, () => container.open(source));
      let stored: BatchPiece['stored'];
      try {
        stored = wantedColumns(
          messages.fields,
          request,
          'Arrow',
          request.settings.input_format_arrow_allow_missing_columns,
        );
      } catch (error) {
        await messages.close();
        throw error;
      }
      const reader = new BatchReader(messages.fields, stored);
      async function next(memory: Memory): Promise<BatchPiece | undefined> {
        for (let message = await messages.next(); message; message = await messages.next()) {
          if (message.kind === DICTIONARY_BATCH) await reader.addDictionary(message);
          else if (message.kind !== RECORD_BATCH) damaged('a message is of an unexpected kind');
          else {
            const batch = await reader.readBatch(message, memory);
            if (batch.rows > 0) return { ...batch, stored };
          }
        }
        return undefined;
      }
      return { next: (memory) => readingAsync(subject, () => next(memory)), close: messages.close };
    },

    decode({ rows, stored, arrays }, { fields, wanted, source, settings, timeZone }, memory) {
      const columns = stored.map((field, i) => {
        const { name, type } = fields[wanted[i]];
        const array = arrays[i];
        if (!field || !array) return withOmitted(defaultColumn(type, rows, memory), 'all');
        const column = reading(`column ${name} of Arrow file ${source}`, () =>
          convert(decodeArray(field, array, memory), rows, sqlTypeOf(field), type, { settings, timeZone, memory }),
        );
        return conform(column, rows, plainLayout(type), memory);
      });
      return { rows, columns };
    },
  };
}

export const arrowFile = arrowInput(FILE);
export const arrowStream = arrowInput(STREAM);
