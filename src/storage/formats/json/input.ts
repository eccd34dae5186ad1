/** JSONEachRow, and the JSON format, which also takes all that JSONEachRow does. */
import { byteString, decodeUtf8 } from '../../../runtime/bytes.ts';
import { plainLayout } from '../../../runtime/columns/layout.ts';
import { fail } from '../../../runtime/errors.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import type { InputFormat } from '../format.ts';
import { withHints } from '../schema-hints.ts';
import type { FormatSettings } from '../settings.ts';
import { countLines } from '../text/ascii.ts';
import { failInference, locating } from '../text/data-error.ts';
import { checkCodePage, startOfText } from '../text/encoding.ts';
import { Evidence, inferredType } from '../text/evidence.ts';
import { columnReader } from '../text/nested-readers.ts';
import { observe } from '../text/observe.ts';
import { RecordReader } from '../text/records.ts';
import { samplePieces } from '../text/sample.ts';
import { JSON_SPELLING } from '../text/spellings.ts';
import { splitText, type TextPiece, type TextPosition } from '../text/splitter.ts';
import { documentHeader } from './document.ts';
import { type Frame, forEachRow, jsonSyntax } from './rows.ts';

interface Opening {
  readonly frame: Frame;
  readonly start: TextPosition;
  /** The columns, where the source declares them. */
  readonly fields?: Field[];
}

/** Room for the `meta` of thousands of columns. */
const OPENING_SIZE = 1 << 18;

async function readOpening(source: ByteSource, takesDocuments: boolean): Promise<Opening> {
  const { offset } = await startOfText(source);
  const bytes = (await source.peek(OPENING_SIZE)).subarray(offset);
  const after = (length: number) => ({
    offset: offset + length,
    linesBefore: countLines(bytes.subarray(0, length)),
    rowsBefore: 0,
  });
  const head = byteString(bytes);
  const document = takesDocuments ? documentHeader(head) : undefined;
  if (document) return { frame: 'document', start: after(document.length), fields: document.fields };
  const bracket = /^[ \t\r\n]*\[/.exec(head);
  return bracket ? { frame: 'array', start: after(bracket[0].length) } : { frame: 'none', start: after(0) };
}

async function inferFromRows(source: ByteSource, { frame, start }: Opening, settings: FormatSettings) {
  const syntax = jsonSyntax(frame);
  const evidence = new Evidence();
  let left = settings.input_format_max_rows_to_read_for_schema_inference;
  const maxBytes = settings.input_format_max_bytes_to_read_for_schema_inference;
  for await (const piece of samplePieces(source, syntax, start, maxBytes)) {
    locating(source.name, piece, syntax, () => {
      checkCodePage(piece.bytes);
      forEachRow(piece, frame, (scanner) => {
        observe(scanner, evidence, settings);
        return --left > 0;
      });
    });
    if (left <= 0) break;
  }
  const fields = [...evidence.members]
    .filter(([key]) => key !== '')
    .map(([key, member]) => ({ name: decodeUtf8(key), type: inferredType(member, { settings, json: true }) }));
  if (fields.length > 0) return fields;
  return fail(
    'CANNOT_EXTRACT_TABLE_STRUCTURE',
    `Cannot infer the columns of ${source.name}: it has no object with a key`,
  );
}

function jsonInput(takesDocuments: boolean): InputFormat<TextPiece & { readonly frame: Frame }> {
  return {
    layoutOf: plainLayout,

    async inferFields(source, { settings }) {
      const opening = await readOpening(source, takesDocuments).catch(failInference);
      const fields = opening.fields ?? (await inferFromRows(source, opening, settings).catch(failInference));
      return withHints(fields, settings);
    },

    async split(source) {
      const { frame, start } = await readOpening(source, takesDocuments);
      return splitText(source, jsonSyntax(frame), start, { frame });
    },

    decode(piece, { source, fields, wanted, settings, timeZone }, memory) {
      const context = { settings, timeZone, memory, spelling: JSON_SPELLING, capacity: piece.rows };
      const columns = wanted.map((position) => columnReader(fields[position].type, context));
      const shape = { fields, wanted, skipsUnknown: settings.input_format_skip_unknown_fields };
      const records = new RecordReader(shape, columns, context);
      let rows = 0;
      locating(source, piece, jsonSyntax(piece.frame), () => {
        forEachRow(piece, piece.frame, (scanner) => {
          records.addObject(scanner);
          rows++;
          return true;
        });
        records.flush(piece.bytes);
      });
      return { rows, columns: records.finish() };
    },
  };
}

export const json = jsonInput(true);
export const jsonEachRow = jsonInput(false);
