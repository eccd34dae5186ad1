/** Gathers evidence from JSON values and SQL literals. */

import type { FormatSettings } from '../settings.ts';
import { CLOSE_BRACE, CLOSE_BRACKET, CLOSE_PAREN, OPEN_BRACE, OPEN_BRACKET, OPEN_PAREN } from './ascii.ts';
import { BARE, cellText, ESCAPED, NULL, unescaped } from './cells.ts';
import { classifyBool, classifyNumber } from './classify.ts';
import { DataError, excerpt } from './data-error.ts';
import { type Evidence, Seen } from './evidence.ts';
import { observeDate } from './observe-text.ts';
import { isCode } from './parse-number.ts';
import type { Scanner } from './scanner.ts';
import { JSON_SPELLING, LITERAL_SPELLING } from './spellings.ts';

const MAX_DEPTH = 200;

/** Reads the value at the scanner. */
export function observe(scanner: Scanner, evidence: Evidence, settings: FormatSettings, depth = 0): void {
  if (depth > MAX_DEPTH) {
    throw new DataError('TOO_DEEP_RECURSION', scanner.at, `values are nested more than ${MAX_DEPTH} deep`);
  }
  const open = scanner.peek();
  if (open === OPEN_BRACKET) {
    evidence.seen |= Seen.array;
    const element = evidence.part(0);
    const mayBeTuple = scanner.json && !settings.input_format_json_infer_array_of_dynamic_from_array_of_different_types;
    let count = 0;
    for (let more = scanner.firstItem(open, CLOSE_BRACKET); more; more = scanner.nextItem(CLOSE_BRACKET)) {
      observe(scanner, mayBeTuple ? evidence.part(++count) : element, settings, depth + 1);
    }
    if (mayBeTuple) evidence.lengths.add(count);
  } else if (open === OPEN_BRACE) observeBraces(scanner, evidence, settings, depth);
  else if (open === OPEN_PAREN && !scanner.json) observeTuple(scanner, evidence, settings, depth);
  else {
    scanner.value();
    observeScalar(scanner, evidence, settings);
  }
}

function observeBraces(scanner: Scanner, evidence: Evidence, settings: FormatSettings, depth: number): void {
  evidence.seen |= scanner.json ? Seen.object : Seen.map;
  const keys = scanner.json ? undefined : evidence.part(0);
  for (let more = scanner.firstItem(OPEN_BRACE, CLOSE_BRACE); more; more = scanner.nextItem(CLOSE_BRACE)) {
    scanner.key();
    const { bytes, start, end, kind } = scanner;
    if (keys) observeScalar(scanner, keys, settings);
    const value = keys ? evidence.part(1) : evidence.member(cellText(bytes, start, end, kind, JSON_SPELLING));
    observe(scanner, value, settings, depth + 1);
  }
}

function observeTuple(scanner: Scanner, evidence: Evidence, settings: FormatSettings, depth: number): void {
  const known = evidence.parts.length;
  let count = 0;
  for (let more = scanner.firstItem(OPEN_PAREN, CLOSE_PAREN); more; more = scanner.nextItem(CLOSE_PAREN)) {
    observe(scanner, evidence.part(count++), settings, depth + 1);
  }
  evidence.seen |= count > 0 && (known === 0 || known === count) ? Seen.tuple : Seen.tuple | Seen.string;
}

function observeScalar({ bytes, start, end, kind, json }: Scanner, evidence: Evidence, settings: FormatSettings): void {
  if (kind >= NULL) evidence.seen |= Seen.null;
  else if (kind === BARE) {
    const exponents = json || settings.input_format_try_infer_exponent_floats;
    const seen = classifyNumber(bytes, start, end, settings, exponents) || classifyBool(bytes, start, end);
    if (seen === 0) {
      throw new DataError('CANNOT_PARSE_INPUT_ASSERTION_FAILED', start, `${excerpt(bytes, start, end)} is not a value`);
    }
    evidence.seen |= seen;
  } else if (evidence.seen & Seen.string) return;
  else {
    const text = kind === ESCAPED ? unescaped(bytes, start, end, json ? JSON_SPELLING : LITERAL_SPELLING) : bytes;
    const [from, to] = kind === ESCAPED ? [0, text.length] : [start, end];
    const mayBeNumber = json && settings.input_format_json_try_infer_numbers_from_strings && !isCode(text, from, to);
    const number = mayBeNumber ? classifyNumber(text, from, to, settings, true) : 0;
    if (number) evidence.seen |= number | Seen.inString;
    else if (!observeDate(text, from, to, evidence, settings)) evidence.seen |= Seen.string;
  }
}
