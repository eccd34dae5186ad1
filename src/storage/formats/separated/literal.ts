import type { FormatSettings } from '../settings.ts';
import { OPEN_BRACE, OPEN_BRACKET, OPEN_PAREN } from '../text/ascii.ts';
import { DataError } from '../text/data-error.ts';
import { type Evidence, Seen } from '../text/evidence.ts';
import { observe } from '../text/observe.ts';
import { Scanner } from '../text/scanner.ts';

export const opensLiteral = (byte: number): boolean =>
  byte === OPEN_BRACKET || byte === OPEN_BRACE || byte === OPEN_PAREN;

/** Observes a cell that looks like an array, a map or a tuple. If it is not one, it is a string. */
export function observeLiteral(
  bytes: Uint8Array,
  start: number,
  end: number,
  evidence: Evidence,
  settings: FormatSettings,
): void {
  const before = evidence.seen;
  const scanner = new Scanner(false).open(bytes, start, end);
  try {
    observe(scanner, evidence, settings);
    scanner.expectEnd();
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    evidence.seen = before | Seen.string;
  }
}
