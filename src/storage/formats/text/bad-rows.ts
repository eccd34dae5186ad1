/** Leaves out rows that cannot be read, as far as the settings allow. They count in each piece on its own. */
import type { ReadRequest } from '../format.ts';
import { LF } from './ascii.ts';
import { DataError } from './data-error.ts';
import type { RowSyntax, TextPiece } from './splitter.ts';

/** A stretch is read again after each fault in it, so it is short. */
const STRETCH = 1 << 13;

type FaultFinder = (bytes: Uint8Array) => DataError | undefined;

function endOfStretch(bytes: Uint8Array, start: number, syntax: RowSyntax): number {
  for (let size = STRETCH; start + size < bytes.length; size *= 2) {
    const { end } = syntax.scan(bytes.subarray(start, start + size));
    if (end > 0) return start + end;
  }
  return bytes.length;
}

const startOfLine = (bytes: Uint8Array, position: number): number => bytes.subarray(0, position).lastIndexOf(LF) + 1;

/** Without the row that has a fault at the position, up to the end of that line. */
function withoutRow(bytes: Uint8Array, found: number, syntax: RowSyntax, faultOf: FaultFinder): Uint8Array {
  // A row that is never closed shows its fault only on the next line.
  const isLate =
    found > 0 && found === startOfLine(bytes, found) && faultOf(bytes.subarray(0, found))?.position === found;
  const position = isLate ? startOfLine(bytes, found - 1) : found;
  const start = syntax.scan(bytes.subarray(0, position)).end;
  const end = bytes.indexOf(LF, position) + 1 || bytes.length;
  const keepsFeed = start > 0 && bytes[start - 1] !== LF && bytes[end - 1] === LF;
  return Buffer.concat([bytes.subarray(0, start), bytes.subarray(keepsFeed ? end - 1 : end)]);
}

function faultIn(read: () => unknown): DataError | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof DataError) return error;
    throw error;
  }
}

/** With too many bad rows, it throws the first fault of the stretch in which that shows. */
export function withoutBadRows<Piece extends TextPiece>(
  piece: Piece,
  syntax: RowSyntax,
  request: ReadRequest,
  read: (piece: Piece, request: ReadRequest) => unknown,
): Piece {
  const { input_format_allow_errors_num: count, input_format_allow_errors_ratio: ratio } = request.settings;
  if (count === 0 && ratio === 0) return piece;
  // A row is bad whichever of its columns a query uses.
  const whole = { ...request, wanted: [...request.fields.keys()] };
  let allowed = Math.max(count, ratio * piece.rows);
  const kept: Uint8Array[] = [];
  for (let start = 0; start < piece.bytes.length; ) {
    const end = endOfStretch(piece.bytes, start, syntax);
    const last = piece.last && end === piece.bytes.length;
    const faultOf: FaultFinder = (part) =>
      faultIn(() => read({ ...piece, bytes: part, rows: syntax.scan(part).rows + 1, last }, whole));
    let bytes = piece.bytes.subarray(start, end);
    for (let first: DataError | undefined; ; ) {
      const fault = faultOf(bytes);
      if (!fault) break;
      first ??= fault;
      const rest = withoutRow(bytes, fault.position, syntax, faultOf);
      if (--allowed < 0 || rest.length === bytes.length) {
        first.position += start;
        throw first;
      }
      bytes = rest;
    }
    kept.push(bytes);
    start = end;
  }
  return { ...piece, bytes: new Uint8Array(Buffer.concat(kept)) };
}
