/** Gathers evidence from the text of a scalar, in every notation that it could be in. */

import { byteString, bytesOf } from '../../../runtime/bytes.ts';
import { truthWordsOf } from '../../../runtime/text/truth.ts';
import { isExplicit } from '../explicit.ts';
import type { FormatSettings } from '../settings.ts';
import { POINT, SPACE } from './ascii.ts';
import { classifyBool, classifyNumber, classifyTime, LONGEST_TIME, SHORTEST_TIME } from './classify.ts';
import { type Evidence, NUMBERS, Seen } from './evidence.ts';
import { DATE_ORDERS, DECIMAL_MARKS, respellDate, respellNumber } from './notation.ts';
import { isCode } from './parse-number.ts';
import { parseIsoDays } from './parse-time.ts';

const WORDS = new Map([
  ['true', Seen.bool],
  ['false', Seen.bool],
  ['yes', Seen.yes],
  ['no', Seen.no],
]);
/** As spreadsheets and programs print it. Without a point or a sign, such as 12e4, it may as well be a code. */
const SCIENTIFIC = /^[+-]?\d+(?:\.\d+e[+-]?|e[+-])\d+$/i;
/** Footnotes, ranges, telephone numbers and addresses. */
const DOUBTFUL = /^\(|-$|^\+?[\d ]+$|^[\d.]+\.\d+\.\d+$/;

/** For a cell that may be a number, a truth value, a date or a string. */
export function observeCell(
  bytes: Uint8Array,
  from: number,
  to: number,
  evidence: Evidence,
  settings: FormatSettings,
): void {
  let start = from;
  let end = to;
  while (start < end && bytes[start] === SPACE) start++;
  while (start < end && bytes[end - 1] === SPACE) end--;
  const exponents = settings.input_format_try_infer_exponent_floats;
  const number = isCode(bytes, start, end) ? 0 : classifyNumber(bytes, start, end, settings, exponents);
  const word = number ? 0 : classifyBool(bytes, start, end);
  if (number & Seen.float && hasPoint(bytes, start, end)) {
    // Once a decimal comma is ruled out, the other reading has nothing more to show.
    if (evidence.readings[1] & Seen.string) evidence.readings[0] |= number;
    else observeReadings(byteString(bytes, start, end), number, evidence, settings);
  } else if (number || word) evidence.seen |= number || word;
  else if (!observeDate(bytes, start, end, evidence, settings)) {
    if (end - start > LONGEST_TIME) evidence.seen |= Seen.string;
    else observeSpelling(byteString(bytes, start, end), evidence, settings);
  }
}

function hasPoint(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] === POINT) return true;
  return false;
}

function observeSpelling(text: string, evidence: Evidence, settings: FormatSettings): void {
  const word = truthWordsOf(settings).includes(text) ? Seen.bool : WORDS.get(text.toLowerCase());
  if (word) evidence.seen |= word;
  else if (!/\d/.test(text) || (/e/i.test(text) && !infersExponents(settings))) evidence.seen |= Seen.string;
  else if (!SCIENTIFIC.test(text) || /^[+-]?0\d/.test(text)) observeReadings(text, 0, evidence, settings);
  else if (text.includes('.')) observeReadings(text, Seen.float, evidence, settings);
  else evidence.seen |= Seen.float;
}

const infersExponents = (settings: FormatSettings): boolean =>
  settings.input_format_try_infer_exponent_floats || !isExplicit(settings, 'input_format_try_infer_exponent_floats');

/** `plain` is what the text is in the plain notation, if it is a number there. */
function observeReadings(text: string, plain: number, evidence: Evidence, settings: FormatSettings): void {
  const numbers = DECIMAL_MARKS.map((mark) => respellNumber(text, mark));
  const kinds = numbers.map((number = '') => {
    const bytes = bytesOf(number);
    return isCode(bytes, 0, bytes.length) ? 0 : classifyNumber(bytes, 0, bytes.length, settings, true);
  });
  if (!plain && !((kinds[0] | kinds[1]) & NUMBERS)) {
    evidence.seen |= Seen.string;
    return;
  }
  const remarks =
    (DOUBTFUL.test(text) ? 0 : Seen.sure) |
    (text.includes('.') && text.includes(',') ? Seen.bothMarks : 0) |
    (numbers[0] === numbers[1] ? 0 : Seen.disputed);
  evidence.readings[0] |= remarks | (plain || (kinds[0] || Seen.string) | Seen.respelled);
  evidence.readings[1] |= remarks | (kinds[1] || Seen.string) | Seen.respelled;
}

/** False, with nothing observed, if the text is no date. */
export function observeDate(
  bytes: Uint8Array,
  start: number,
  end: number,
  evidence: Evidence,
  settings: FormatSettings,
): boolean {
  if (end - start < SHORTEST_TIME || end - start > LONGEST_TIME) return false;
  const text = Number.isNaN(parseIsoDays(bytes, start)) ? byteString(bytes, start, end) : '';
  const dates =
    /\d\d/.test(text) && settings.date_time_input_format !== 'basic'
      ? DATE_ORDERS.map((order) => respellDate(text, order))
      : [];
  const kinds = dates.map((date = '') => classifyTime(bytesOf(date), 0, date.length, settings));
  if (dates[0] === dates[1]) {
    const kind = dates[0] ? kinds[0] : classifyTime(bytes, start, end, settings);
    evidence.seen |= kind;
    return kind !== 0;
  }
  for (const [i, kind] of kinds.entries())
    evidence.readings[i] |= (kind || Seen.string) | Seen.respelled | Seen.disputed;
  return true;
}
