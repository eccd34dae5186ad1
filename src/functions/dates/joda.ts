/** Formats in the pattern letters of Joda-Time. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import {
  dayOfMonthOf,
  dayOfWeekOf,
  dayOfYearOf,
  isoWeekOf,
  isoYearOf,
  monthOf,
  yearOf,
} from '../../runtime/time/calendar.ts';
import type { ScalarFunction } from '../definition.ts';
import {
  bindFormat,
  bindFromTimestamp,
  type Field,
  fieldsOf,
  hourOf,
  type Moment,
  minuteOf,
  padded,
} from './format.ts';
import { SAMPLE_TIME } from './parts.ts';

/** A run of one letter, or text that stands for itself. */
export type JodaPiece = string | { readonly letter: string; readonly count: number };

export function jodaPieces(format: string): JodaPiece[] {
  return (format.match(/([a-z])\1*|''|'(?:[^']|'')*'|'|[^a-z']+/gis) ?? []).flatMap((piece): JodaPiece[] => {
    if (piece === "'") fail('BAD_ARGUMENTS', `The format ${decodeUtf8(format)} has a quote that is not closed`);
    if (piece[0] === "'") return [piece === "''" ? "'" : piece.slice(1, -1).replaceAll("''", "'")];
    if (!/^[a-z]/i.test(piece)) return [piece];
    // The search ignores case, and the letters do not.
    return (piece.match(/(.)\1*/g) ?? []).map((run) => ({ letter: run[0], count: run.length }));
  });
}

const NUMBERS = new Map<string, (moment: Moment) => number>(
  Object.entries<(moment: Moment) => number>({
    C: ({ days }) => Math.floor(yearOf(days) / 100),
    Y: ({ days }) => yearOf(days),
    y: ({ days }) => yearOf(days),
    x: ({ days }) => isoYearOf(days),
    w: ({ days }) => isoWeekOf(days),
    e: ({ days }) => dayOfWeekOf(days),
    D: ({ days }) => dayOfYearOf(days),
    M: ({ days }) => monthOf(days),
    d: ({ days }) => dayOfMonthOf(days),
    K: (moment) => hourOf(moment) % 12,
    h: (moment) => hourOf(moment) % 12 || 12,
    H: hourOf,
    k: (moment) => hourOf(moment) || 24,
    m: minuteOf,
    s: ({ time }) => time % 60,
  }),
);

function fieldsOfPiece(piece: JodaPiece): Field[] {
  if (typeof piece === 'string') return [() => piece];
  const { letter, count } = piece;
  const isLong = count > 3;
  if (letter === 'G') return [() => (isLong ? 'Anno Domini' : 'AD')];
  if (letter === 'E') return fieldsOf(isLong ? '%W' : '%a');
  if (letter === 'M' && count > 2) return fieldsOf(isLong ? '%M' : '%b');
  if (letter === 'a') return fieldsOf('%p');
  if (letter === 'S') return [({ nanoseconds }) => padded(nanoseconds, 9).slice(0, count).padEnd(count, '0')];
  if (letter === 'z' && isLong) return [({ zone }) => zone];
  if (count === 2 && /y/i.test(letter)) return fieldsOf('%y');
  const number =
    NUMBERS.get(letter) ?? fail('NOT_IMPLEMENTED', `'${letter.repeat(count)}' is not supported in a format`);
  return [(moment) => padded(number(moment), count)];
}

const jodaFields = (format: string): Field[] => jodaPieces(format).flatMap(fieldsOfPiece);

export const JODA_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'formatDateTimeInJodaSyntax',
    description: "Writes a date or time in a format with Joda-Time's letters.",
    example: [`SELECT formatDateTimeInJodaSyntax(${SAMPLE_TIME}, 'EEE d MMM, HH:mm:ss.SS')`, 'Thu 29 Feb, 13:47:29.67'],
    arity: [2, 3],
    bind: (args, context) => bindFormat(args, context, jodaFields),
  },
  {
    name: 'fromUnixTimestampInJodaSyntax',
    description: "Like fromUnixTimestamp, with Joda-Time's letters.",
    example: ["SELECT fromUnixTimestampInJodaSyntax(1700000000, 'yyyy/MM/dd')", '2023/11/14'],
    arity: [1, 3],
    bind: (args, context) => bindFromTimestamp(args, context, jodaFields),
  },
];
