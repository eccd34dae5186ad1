/** Chooses between the readings of each column, and so gives it a notation and a type. */

import { hintedTypes } from '../schema-hints.ts';
import { ANSWERS, type Evidence, KINDS, NUMBERS, Seen, TIMES } from './evidence.ts';
import { type InferenceRules, inferredType } from './inferred-type.ts';
import { DATE_ORDERS, DECIMAL_MARKS, type Notation, notationOfSettings, type TextField } from './notation.ts';

/** What the layout of a source says of its numbers. */
export interface Habits {
  /** It was made for people, as a header shows: "1,5" is then likelier a number than a list. */
  readonly isForPeople: boolean;
  /** Semicolons separate values where commas are decimal marks. */
  readonly hasSemicolons: boolean;
}

const NO_HABITS: Habits = { isForPeople: false, hasSemicolons: false };

/** The readings in which the column has nothing but values of these kinds. */
function viableReadings({ seen, readings, isQuotedText }: Evidence, kinds: number): number[] {
  if (isQuotedText) return [];
  return [0, 1].filter((i) => {
    const isCredible = kinds !== NUMBERS || (seen & NUMBERS) !== 0 || (readings[i] & Seen.sure) !== 0;
    return readings[i] & kinds && isCredible && ((seen | readings[i]) & KINDS & ~(kinds | Seen.null)) === 0;
  });
}

const sole = (readings: readonly number[]): number | undefined => (readings.length === 1 ? readings[0] : undefined);

/** For each column, the reading of its numbers, if that is known. One program wrote all of them. */
function numberReadings(columns: readonly Evidence[], habits: Habits): (number | undefined)[] {
  const verdicts = columns.map((column) => sole(viableReadings(column, NUMBERS)));
  const expectsCommas =
    habits.hasSemicolons || columns.some(({ readings }, i) => verdicts[i] === 1 && readings[1] & Seen.bothMarks);
  // 1.234 counts as a decimal point unless there is good reason to take it for a thousand.
  const hasPoints = columns.some(
    (column, i) =>
      verdicts[i] === 0 || (!expectsCommas && isPlain(column) && viableReadings(column, NUMBERS).length > 0),
  );
  if (!verdicts.includes(1)) return verdicts.map(() => (verdicts.includes(0) ? 0 : undefined));
  if (!hasPoints) return verdicts.map(() => 1);
  return habits.hasSemicolons ? verdicts : verdicts.map((verdict) => (verdict === 0 ? 0 : undefined));
}

const isPlain = ({ readings }: Evidence): boolean => !(readings[0] & Seen.respelled);

/** Folds the chosen reading of each column into what it has seen. A column that stays in doubt is text. */
export function settleColumns(columns: readonly Evidence[], { settings }: InferenceRules, habits: Habits): Notation[] {
  const { decimalMark, dateOrder } = notationOfSettings(settings);
  const takesLocalNumbers = habits.isForPeople || habits.hasSemicolons || decimalMark !== undefined;
  const marks = takesLocalNumbers && !decimalMark ? numberReadings(columns, habits) : [];
  return columns.map((column, i) => {
    const mark = decimalMark ? DECIMAL_MARKS.indexOf(decimalMark) : marks[i];
    // A date's order is never taken from another column: the cost of a wrong guess is too high.
    const order = dateOrder ? DATE_ORDERS.indexOf(dateOrder) : sole(viableReadings(column, TIMES));
    const isUndisputed = takesLocalNumbers && !(column.readings[0] & Seen.disputed);
    const [kinds, chosen] = column.kinds & TIMES ? [TIMES, order] : [NUMBERS, mark ?? (isUndisputed ? 0 : undefined)];
    if (chosen !== undefined && column.readings[chosen] !== 0) {
      column.seen |= viableReadings(column, kinds).includes(chosen) ? column.readings[chosen] : Seen.string;
      column.readings.fill(0);
    }
    if (habits.isForPeople && (column.seen & ANSWERS) === ANSWERS) column.seen = (column.seen & ~ANSWERS) | Seen.bool;
    return {
      decimalMark: mark === undefined ? undefined : DECIMAL_MARKS[mark],
      dateOrder: order === undefined ? undefined : DATE_ORDERS[order],
    };
  });
}

export function inferredFields(
  names: readonly string[],
  columns: readonly Evidence[],
  rules: InferenceRules,
  habits = NO_HABITS,
): TextField[] {
  const notations = settleColumns(columns, rules, habits);
  const hints = hintedTypes(rules.settings);
  return columns.map((column, i) => ({
    name: names[i],
    type: hints.get(names[i]) ?? inferredType(column, rules),
    notation: { ...notations[i], guessed: !hints.has(names[i]) },
  }));
}
