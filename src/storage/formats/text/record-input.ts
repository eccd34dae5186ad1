/** The input format of any text whose rows are records: JSON objects and arrays, SQL tuples, TSKV. */

import { decodeUtf8 } from '../../../runtime/bytes.ts';
import type { Block } from '../../../runtime/columns/column.ts';
import { plainLayout } from '../../../runtime/columns/layout.ts';
import { fail } from '../../../runtime/errors.ts';
import { type Memory, privateMemory } from '../../../runtime/memory.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import { arrangeColumns } from '../arrange-columns.ts';
import type { InputFormat, ReadRequest } from '../format.ts';
import { positionalNames, withHints } from '../schema-hints.ts';
import type { FormatSettings } from '../settings.ts';
import { withoutBadRows } from './bad-rows.ts';
import type { Spelling } from './cells.ts';
import { failInference, locating } from './data-error.ts';
import { textSource, withGuessedEncoding } from './encoding.ts';
import { Evidence } from './evidence.ts';
import type { InferenceRules } from './inferred-type.ts';
import { fieldReader } from './nested-readers.ts';
import { areInferred, notationOfSettings, type TextField } from './notation.ts';
import { lateKeys, RecordReader, type RecordShape } from './records.ts';
import { readSample } from './sample.ts';
import type { Scanner } from './scanner.ts';
import { inferredFields } from './settle.ts';
import { LITERAL_SPELLING } from './spellings.ts';
import { type RowSyntax, splitText, type TextPiece, type TextPosition } from './splitter.ts';

/** What comes before the first row. `Frame` is plain data. */
export interface Opening<Frame> {
  readonly frame: Frame;
  readonly start: TextPosition;
  /** The members of a row in order, where the source names them. */
  readonly names?: readonly string[];
  /** The columns, where the source declares their types too. */
  readonly fields?: Field[];
  /** The format holds no binary strings, so bytes that are not UTF-8 are text in a code page. */
  readonly isUtf8?: true;
}

export interface RecordSyntax extends RowSyntax {
  /** Calls `read` with a scanner at the start of each row, for as long as it returns true. */
  forEachRow(piece: TextPiece, read: (scanner: Scanner) => boolean): void;
}

export interface RecordFormat<Frame> {
  readonly spelling: Spelling;
  open(source: ByteSource): Promise<Opening<Frame>>;
  syntax(frame: Frame, settings: FormatSettings): RecordSyntax;
  /** Adds a row to the evidence: to its members if it has keys, and otherwise to its parts. */
  observe(scanner: Scanner, evidence: Evidence, settings: FormatSettings): void;
  add(scanner: Scanner, records: RecordReader): void;
}

/** The fields of records, or of the columns of a document. */
export function fieldsOfRecords(
  source: string,
  evidence: Evidence,
  rules: InferenceRules,
  names?: readonly string[],
): TextField[] {
  const members = [...evidence.members].filter(([key]) => key !== '');
  const columns = names?.map((_, i) => evidence.part(i)) ?? [...evidence.parts, ...members.map(([, member]) => member)];
  if (columns.length === 0) {
    fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `Cannot infer the columns of ${source}: it has no row with a value`);
  }
  const titles =
    names ??
    (members.length > 0 ? members.map(([key]) => decodeUtf8(key)) : positionalNames(columns.length, rules.settings));
  return inferredFields(titles, columns, rules);
}

export function fieldsOfDocument(declared: Field[], settings: FormatSettings): TextField[] {
  return withHints(declared, settings).map((field) => ({ ...field, notation: notationOfSettings(settings) }));
}

/** A late key is missed only by a query that reads all the columns. */
function unknownKeys(request: ReadRequest): RecordShape['unknown'] {
  const { fields, wanted, settings } = request;
  if (!settings.input_format_skip_unknown_fields) return 'refuse';
  const areGuessed = fields.some(({ notation }: TextField) => notation?.guessed);
  return areGuessed && wanted.length === fields.length ? lateKeys(request) : 'skip';
}

type RecordPiece<Frame> = TextPiece & { readonly frame: Frame; readonly order?: readonly number[] };

export function recordInput<Frame>(format: RecordFormat<Frame>): InputFormat<RecordPiece<Frame>> {
  async function infer(raw: ByteSource, settings: FormatSettings): Promise<Field[]> {
    const source = await textSource(raw, settings);
    const { frame, start, names, fields, isUtf8 } = await format.open(source);
    if (fields) return isUtf8 ? fieldsOfDocument(fields, settings) : withHints(fields, settings);
    const syntax = format.syntax(frame, settings);
    const evidence = new Evidence();
    await readSample(source, syntax, start, settings, (piece, limit) => {
      let rows = 0;
      syntax.forEachRow(piece, (scanner) => {
        format.observe(scanner, evidence, settings);
        return ++rows < limit;
      });
      return rows;
    });
    return fieldsOfRecords(source.name, evidence, { settings, json: format.spelling.json }, names);
  }

  function decodeRecords(piece: RecordPiece<Frame>, syntax: RecordSyntax, request: ReadRequest, memory: Memory): Block {
    const { wanted, settings, timeZone } = request;
    const fields: readonly TextField[] = request.fields;
    const context = { settings, timeZone, memory, spelling: format.spelling, capacity: piece.rows };
    const columns = wanted.map((i) => fieldReader(fields[i], { ...context, notation: fields[i].notation }));
    const shape = {
      fields,
      wanted,
      unknown: unknownKeys(request),
      order: piece.order,
      isRagged:
        format.spelling !== LITERAL_SPELLING && settings.input_format_json_compact_allow_variable_number_of_columns,
      flattens: settings.input_format_import_nested_json,
    };
    const records = new RecordReader(shape, columns, context);
    let rows = 0;
    syntax.forEachRow(piece, (scanner) => {
      format.add(scanner, records);
      rows++;
      return true;
    });
    records.flush(piece.bytes);
    return { rows, columns: records.finish() };
  }

  return {
    layoutOf: plainLayout,
    inferFields: (source, { settings }) => infer(source, settings).catch(failInference),

    async split(raw, request) {
      const source = await textSource(raw, request.settings);
      const { frame, start, names, fields } = await format.open(source);
      const types = fields?.map(({ type }) => type.name);
      const order = names && arrangeColumns(names, types, request.fields, request);
      return splitText(source, format.syntax(frame, request.settings), start, { frame, order });
    },

    decode(raw, request, memory) {
      const piece = areInferred(request.fields) ? withGuessedEncoding(raw, request.settings) : raw;
      const syntax = format.syntax(piece.frame, request.settings);
      return locating(request.source, piece, syntax, () => {
        const good = withoutBadRows(piece, syntax, request, (part, whole) =>
          decodeRecords(part, syntax, whole, privateMemory),
        );
        return decodeRecords(good, syntax, request, memory);
      });
    },
  };
}
