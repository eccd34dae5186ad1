/** The formats that put each line, each JSON object or the whole source in one string, as it is. */
import { plainLayout } from '../../../runtime/columns/layout.ts';
import { fail } from '../../../runtime/errors.ts';
import { STRING, withoutNull } from '../../../runtime/types/data-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import type { InputFormat, ReadRequest, Splitter } from '../format.ts';
import { openJson } from '../json/opening.ts';
import { BracketedRows, type Frame, OBJECTS } from '../json/rows.ts';
import { CR, LF, searchable } from '../text/ascii.ts';
import { BARE, CELL_SIZE } from '../text/cells.ts';
import { locating } from '../text/data-error.ts';
import { startOfText, textSource, withGuessedEncoding } from '../text/encoding.ts';
import { fieldReader } from '../text/nested-readers.ts';
import { areInferred, type TextField } from '../text/notation.ts';
import { JSON_SPELLING } from '../text/spellings.ts';
import { LINES_ONLY, splitText, type TextPiece } from '../text/splitter.ts';
import { splitterOf, wholePiece } from '../text/whole-piece.ts';

interface StringFormat<Piece> {
  readonly column: string;
  /** Text is converted as that of any format is, unless the user gives a structure. */
  readonly isText: boolean;
  split(source: ByteSource, request: ReadRequest): Promise<Splitter<Piece>>;
  forEachRow(piece: Piece, request: ReadRequest, add: (start: number, end: number) => void): void;
}

function stringInput<Piece extends TextPiece>(format: StringFormat<Piece>): InputFormat<Piece> {
  const field: TextField = { name: format.column, type: STRING, notation: format.isText ? {} : undefined };
  return {
    layoutOf: plainLayout,
    inferFields: async () => [field],

    async split(source, request) {
      const { fields } = request;
      if (fields.length !== 1 || withoutNull(fields[0].type).kind !== 'String') {
        fail('BAD_ARGUMENTS', `Cannot read ${source.name}: its format gives one column of the type String`);
      }
      return format.split(source, request);
    },

    decode(raw, request, memory) {
      const { fields, wanted, settings, timeZone } = request;
      const piece = areInferred(fields) ? withGuessedEncoding(raw, settings) : raw;
      const cells = new Int32Array(piece.rows * CELL_SIZE).fill(BARE);
      let rows = 0;
      format.forEachRow(piece, request, (start, end) => {
        cells[rows * CELL_SIZE] = start;
        cells[rows++ * CELL_SIZE + 1] = end;
      });
      const columns = wanted.map((position) => {
        const context = { settings, timeZone, memory, spelling: JSON_SPELLING, capacity: rows };
        const reader = fieldReader(fields[position], context);
        reader.read(piece.bytes, cells, 0, CELL_SIZE, rows);
        return reader.finish();
      });
      return { rows, columns };
    },
  };
}

export const lineAsString = stringInput<TextPiece>({
  column: 'line',
  isText: true,
  async split(raw, { fields, settings }) {
    if (!areInferred(fields)) return splitText(raw, LINES_ONLY, { offset: 0, linesBefore: 0, rowsBefore: 0 }, {});
    const source = await textSource(raw, settings);
    return splitText(source, LINES_ONLY, await startOfText(source), {});
  },
  forEachRow({ bytes }, { fields }, add) {
    const text = searchable(bytes);
    const dropsReturns = areInferred(fields);
    for (let start = 0; start < bytes.length; ) {
      const feed = text.indexOf(LF, start);
      const end = feed < 0 ? bytes.length : feed;
      add(start, dropsReturns && end > start && bytes[end - 1] === CR ? end - 1 : end);
      start = end + 1;
    }
  },
});

export const jsonAsString = stringInput<TextPiece & { readonly frame: Frame }>({
  column: 'json',
  isText: true,
  async split(raw, { settings }) {
    const source = await textSource(raw, settings);
    const { frame, start } = await openJson(source, {}, 0);
    return splitText(source, new BracketedRows(OBJECTS, frame), start, { frame });
  },
  forEachRow(piece, { source }, add) {
    const syntax = new BracketedRows(OBJECTS, piece.frame);
    locating(source, piece, syntax, () =>
      syntax.forEachRow(piece, (scanner) => {
        scanner.value();
        if (piece.bytes[scanner.end - 1] !== OBJECTS.close) scanner.unexpected("an object that ends in '}'");
        add(scanner.start, scanner.end);
        return true;
      }),
    );
  },
});

export const rawBlob = stringInput<TextPiece>({
  column: 'raw_blob',
  isText: false,
  split: async (source) => splitterOf(await wholePiece(source)),
  forEachRow({ bytes }, _request, add) {
    if (bytes.length > 0) add(0, bytes.length);
  },
});
