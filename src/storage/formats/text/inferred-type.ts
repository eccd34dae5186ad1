/** The type that follows from the evidence for a column. */
import { decodeUtf8 } from '../../../runtime/bytes.ts';
import { fail } from '../../../runtime/errors.ts';
import {
  arrayType,
  BOOL,
  DATE,
  DATETIME,
  type DataType,
  dateTime64Type,
  FLOAT64,
  INT64,
  intType,
  mapType,
  nullable,
  STRING,
  tupleType,
  UINT64,
} from '../../../runtime/types/data-type.ts';
import { isExplicit } from '../explicit.ts';
import { withNullability } from '../nullability.ts';
import type { FormatSettings } from '../settings.ts';
import { Evidence, KINDS, NUMBERS, Seen, TIMES } from './evidence.ts';

export interface InferenceRules {
  readonly settings: FormatSettings;
  readonly json: boolean;
}

/** A column with no values, or with values that share no type, is a String. */
export function inferredType(evidence: Evidence, rules: InferenceRules): DataType {
  const common = commonType(evidence, rules);
  const obstacle = common || !rules.json ? undefined : obstacleToString(evidence, rules.settings);
  if (obstacle) fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `Cannot infer a type for some values while ${obstacle} is off`);
  return common ?? withNull(STRING, evidence, rules);
}

const AMBIGUOUS = 'input_format_json_use_string_type_for_ambiguous_paths_in_named_tuples_inference_from_objects';

/** The setting, if any, that keeps JSON values with no common type from being a String. */
function obstacleToString({ seen, members }: Evidence, settings: FormatSettings): string | undefined {
  const kinds = seen & KINDS & ~Seen.null;
  const isIncomplete = kinds === 0 || (kinds === Seen.object && members.size === 0);
  const needs = [
    ['input_format_json_infer_incomplete_types_as_strings', isIncomplete],
    ['input_format_json_read_numbers_as_strings', kinds & NUMBERS && !(seen & Seen.inString)],
    ['input_format_json_read_bools_as_strings', kinds & Seen.bool],
    ['input_format_json_read_bools_as_numbers', kinds & Seen.bool && !(kinds & Seen.string)],
    ['input_format_json_read_arrays_as_strings', kinds & Seen.array],
    ['input_format_json_read_objects_as_strings', kinds & Seen.object && !isIncomplete],
    [AMBIGUOUS, kinds & Seen.object && kinds !== Seen.object && isExplicit(settings, AMBIGUOUS)],
  ] as const;
  return needs.find(([name, isNeeded]) => isNeeded && !settings[name])?.[0];
}

const united = (all: Iterable<Evidence>): Evidence => [...all].reduce((sum, one) => sum.absorb(one), new Evidence());

function objectType({ members }: Evidence, rules: InferenceRules): DataType | undefined {
  const { settings } = rules;
  if (settings.input_format_json_try_infer_named_tuples_from_objects) {
    const sorted = [...members].sort(([a], [b]) => (a < b ? -1 : 1));
    const types = sorted.map(([, member]) => inferredType(member, rules));
    return sorted.length > 0
      ? tupleType(
          types,
          sorted.map(([key]) => decodeUtf8(key)),
        )
      : undefined;
  }
  if (members.size > 0 && settings.input_format_json_read_objects_as_strings) return undefined;
  const values = united(members.values());
  return isMixed(values) ? undefined : mapType(STRING, inferredType(values, rules));
}

/** Whether there are containers beside other kinds of value. */
function isMixed({ kinds }: Evidence): boolean {
  const given = kinds & ~Seen.null;
  return given >= Seen.array && given !== Seen.array && given !== Seen.object;
}

/** JSON arrays of one length whose elements share no type are tuples. */
function sequenceType({ parts, lengths }: Evidence, rules: InferenceRules): DataType {
  const elements = united(parts);
  const disagree =
    isMixed(elements) ||
    (elements.kinds & ~Seen.null && !commonType(elements, rules) && obstacleToString(elements, rules.settings));
  if (!disagree || lengths.size > 1) return arrayType(inferredType(elements, rules));
  return tupleType(parts.slice(1).map((part) => inferredType(part, rules)));
}

function withNull(type: DataType, { seen }: Evidence, { settings }: InferenceRules): DataType {
  const mode = settings.schema_inference_make_columns_nullable;
  return mode === 0 || (mode === 2 && !(seen & Seen.null)) ? type : nullable(type);
}

function commonType(evidence: Evidence, rules: InferenceRules): DataType | undefined {
  // Readings that no one has chosen between leave only the plain one.
  const all = evidence.seen | (evidence.readings[0] & Seen.respelled ? Seen.string : evidence.readings[0]);
  if (evidence.isQuotedText) return undefined;
  const seen = all & KINDS & ~Seen.null;
  if (seen < Seen.array) {
    const type =
      all & Seen.inexact && all & Seen.float
        ? undefined
        : scalarType(seen, rules.json && rules.settings.input_format_json_read_bools_as_numbers);
    return type && withNull(type, evidence, rules);
  }
  if (seen === Seen.object) return objectType(evidence, rules);
  if (seen === Seen.array && evidence.lengths.size > 0) return sequenceType(evidence, rules);
  if (rules.json && seen !== Seen.array) return undefined;
  // Any JSON value can be read as a String, but the elements of a SQL literal must agree.
  const parts = evidence.parts.map((part) => (rules.json ? inferredType(part, rules) : commonType(part, rules)));
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (seen === Seen.array) return arrayType(parts[0]);
  if (seen === Seen.tuple) return tupleType(parts);
  return seen === Seen.map ? mapType(withNullability(parts[0], false), parts[1]) : undefined;
}

function scalarType(seen: number, countsTruth: boolean): DataType | undefined {
  const only = (kinds: number) => (seen & ~kinds) === 0;
  if (seen === 0) return undefined;
  if (seen === Seen.bool) return BOOL;
  if (only(countsTruth ? NUMBERS | Seen.bool : NUMBERS)) {
    if (seen & Seen.float) return FLOAT64;
    if (seen & Seen.unsigned) return seen & Seen.negative ? intType(128, true) : UINT64;
    return INT64;
  }
  if (only(TIMES)) return seen & Seen.dateTime64 ? dateTime64Type(9) : seen & Seen.dateTime ? DATETIME : DATE;
  return only(TIMES | Seen.string) ? STRING : undefined;
}
