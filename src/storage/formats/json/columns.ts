/** JSON with an array for each column. Several such blocks may follow one another. */
import { byteString, decodeUtf8 } from '../../../runtime/bytes.ts';
import type { Block } from '../../../runtime/columns/column.ts';
import { plainLayout } from '../../../runtime/columns/layout.ts';
import type { Memory } from '../../../runtime/memory.ts';
import { quoteName } from '../../../runtime/text/quote.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import type { InputFormat, ReadRequest } from '../format.ts';
import { matchNames } from '../match-names.ts';
import type { FormatSettings } from '../settings.ts';
import { CLOSE_BRACKET, OPEN_BRACKET } from '../text/ascii.ts';
import { ABSENT, CELL_SIZE, cellText } from '../text/cells.ts';
import type { ColumnReader } from '../text/column-reader.ts';
import { DataError, failInference, inColumn, locating } from '../text/data-error.ts';
import { startOfText, textSource, withGuessedEncoding } from '../text/encoding.ts';
import { Evidence } from '../text/evidence.ts';
import { fieldReader } from '../text/nested-readers.ts';
import { areInferred, type TextField } from '../text/notation.ts';
import { observe } from '../text/observe.ts';
import { fieldsOfDocument, fieldsOfRecords } from '../text/record-input.ts';
import { END, Scanner } from '../text/scanner.ts';
import { JSON_SPELLING } from '../text/spellings.ts';
import { LINES_ONLY, type TextPiece } from '../text/splitter.ts';
import { splitterOf, wholePiece } from '../text/whole-piece.ts';
import type { JsonVariant } from '../text-formats.ts';
import { documentHeader } from './document.ts';
import { lacksMetadata, OPENING_SIZE } from './opening.ts';
import { ARRAYS, OBJECTS, skipSummary } from './rows.ts';

const BATCH = 1 << 10;
const NO_VALUE = Int32Array.of(0, 0, ABSENT);

const headerOf = (bytes: Uint8Array) => documentHeader(byteString(bytes.subarray(0, OPENING_SIZE)));

async function load(raw: ByteSource, settings: FormatSettings, variant: JsonVariant): Promise<TextPiece> {
  const source = await textSource(raw, settings);
  const piece = await wholePiece(source, (await startOfText(source)).offset);
  if (variant.metadata && piece.bytes.length > 0 && !headerOf(piece.bytes)) lacksMetadata(source.name);
  return piece;
}

/** Steps over the array of a column, which has a key as a byte string or else a position. */
type ColumnVisitor = (scanner: Scanner, key: string | number) => void;

function forEachColumn(bytes: Uint8Array, variant: JsonVariant, visit: ColumnVisitor, endBlock?: () => void): void {
  const { open, close } = variant.compact ? ARRAYS : OBJECTS;
  const scanner = new Scanner(true).open(bytes, (variant.metadata && headerOf(bytes)?.length) || 0, bytes.length);
  while (scanner.peek() !== END) {
    let position = 0;
    for (let more = scanner.firstItem(open, close); more; more = scanner.nextItem(close)) {
      if (!variant.compact) scanner.key();
      const { start, end, kind } = scanner;
      visit(scanner, variant.compact ? position++ : cellText(bytes, start, end, kind, JSON_SPELLING));
    }
    endBlock?.();
    if (variant.metadata) {
      skipSummary(scanner);
      scanner.expectEnd();
    }
  }
}

/** The text is in memory anyway, so all of it is the sample. */
async function infer(source: ByteSource, settings: FormatSettings, variant: JsonVariant): Promise<Field[]> {
  const piece = withGuessedEncoding(await load(source, settings, variant), settings);
  const declared = variant.metadata && headerOf(piece.bytes);
  if (declared) return fieldsOfDocument(declared.fields, settings);
  const evidence = new Evidence();
  locating(source.name, piece, LINES_ONLY, () =>
    forEachColumn(piece.bytes, variant, (scanner, key) => {
      const column = typeof key === 'number' ? evidence.part(key) : evidence.member(key);
      for (let more = scanner.firstItem(OPEN_BRACKET, CLOSE_BRACKET); more; more = scanner.nextItem(CLOSE_BRACKET)) {
        observe(scanner, column, settings);
      }
    }),
  );
  return fieldsOfRecords(source.name, evidence, { settings, json: true });
}

/** Gives the values of an array to a reader, if there is one, and counts them. */
function readArray(scanner: Scanner, reader: ColumnReader | undefined): number {
  const cells = new Int32Array(BATCH * CELL_SIZE);
  let count = 0;
  for (let more = scanner.firstItem(OPEN_BRACKET, CLOSE_BRACKET); more; more = scanner.nextItem(CLOSE_BRACKET)) {
    scanner.value();
    scanner.store(cells, (count++ % BATCH) * CELL_SIZE);
    if (count % BATCH === 0) reader?.read(scanner.bytes, cells, 0, CELL_SIZE, BATCH);
  }
  reader?.read(scanner.bytes, cells, 0, CELL_SIZE, count % BATCH);
  return count;
}

function decodeColumns({ bytes }: TextPiece, request: ReadRequest, memory: Memory, variant: JsonVariant): Block {
  const { wanted, settings, timeZone } = request;
  const fields: readonly TextField[] = request.fields;
  const context = { settings, timeZone, memory, spelling: JSON_SPELLING, capacity: BATCH };
  const readers = wanted.map((i) => fieldReader(fields[i], { ...context, notation: fields[i].notation }));
  const given = new Set<number>();
  let blockRows: number | undefined;
  let rows = 0;

  function readColumn(scanner: Scanner, key: string | number): void {
    const name = typeof key === 'number' ? (fields[key]?.name ?? `c${key + 1}`) : decodeUtf8(key);
    const position = typeof key === 'number' ? (key < fields.length ? key : -1) : matchNames([name], fields)[0];
    const { at } = scanner;
    const fault = (text: string) => new DataError('INCORRECT_DATA', at, `the column ${quoteName(name)} ${text}`);
    if (position < 0 && (variant.compact || !settings.input_format_skip_unknown_fields)) {
      throw fault('is not in the structure');
    }
    if (position >= 0 && given.has(position)) throw fault('comes twice');
    given.add(position);
    const count = inColumn(name, () => readArray(scanner, readers[wanted.indexOf(position)]));
    blockRows ??= count;
    if (count !== blockRows) throw fault(`has ${count} values, not ${blockRows}`);
  }

  forEachColumn(bytes, variant, readColumn, () => {
    const count = blockRows ?? 0;
    for (const reader of readers.filter((_, i) => !given.has(wanted[i]))) {
      for (let row = 0; row < count; row++) reader.read(bytes, NO_VALUE, 0, CELL_SIZE, 1);
    }
    rows += count;
    blockRows = undefined;
    given.clear();
  });
  return { rows, columns: readers.map((reader) => reader.finish()) };
}

export function jsonColumnsInput(variant: JsonVariant): InputFormat<TextPiece> {
  return {
    layoutOf: plainLayout,
    inferFields: (source, { settings }) => infer(source, settings, variant).catch(failInference),
    split: async (source, { settings }) => splitterOf(await load(source, settings, variant)),
    decode(raw, request, memory) {
      const piece = areInferred(request.fields) ? withGuessedEncoding(raw, request.settings) : raw;
      return locating(request.source, piece, LINES_ONLY, () => decodeColumns(piece, request, memory, variant));
    },
  };
}
