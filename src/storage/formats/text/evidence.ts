/** What a sample shows of a column, and the type that follows from it. */
import { decodeUtf8 } from '../../../runtime/bytes.ts';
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
import { withNullability } from '../nullability.ts';
import type { FormatSettings } from '../settings.ts';

/** The kinds of value, as bits. */
export const Seen = {
  null: 1,
  bool: 2,
  integer: 4,
  negative: 8,
  /** Above the range of Int64. */
  unsigned: 16,
  float: 32,
  date: 64,
  dateTime: 128,
  dateTime64: 256,
  yes: 512,
  no: 1024,
  string: 2048,
  array: 4096,
  tuple: 8192,
  map: 16384,
  object: 32768,
  /** An integer that a Float64 would round. */
  inexact: 1 << 16,
  /** Not in the plain notation. */
  respelled: 1 << 17,
  /** A number that is unlikely to be something else, as (5) and 555 123 456 may well be. */
  sure: 1 << 18,
  /** A number with both a point and a comma. */
  bothMarks: 1 << 19,
  /** The two readings of a value differ. */
  disputed: 1 << 20,
  /** In quotes that it did not need, which make it a string unless others in its column do need them. */
  quoted: 1 << 21,
  needsQuotes: 1 << 22,
} as const;

export const NUMBERS = Seen.integer | Seen.negative | Seen.unsigned | Seen.float;
export const TIMES = Seen.date | Seen.dateTime | Seen.dateTime64;
export const ANSWERS = Seen.yes | Seen.no;
/** The bits that are kinds of value, rather than remarks on them. */
export const KINDS = Seen.inexact - 1;

export class Evidence {
  seen = 0;
  /**
   * What the values that depend on a notation are: with a decimal point and the day first, and with a decimal comma
   * and the month first.
   */
  readonly readings = [0, 0];
  /** An array's elements, a map's keys and values, or each element of a tuple. */
  readonly parts: Evidence[] = [];
  /** By key, as a byte string. */
  readonly members = new Map<string, Evidence>();

  /** The kinds of value in any reading. */
  get kinds(): number {
    const all = this.seen | this.readings[0] | this.readings[1];
    return (this.isQuotedText ? (all & ~NUMBERS) | Seen.string : all) & KINDS;
  }

  get isQuotedText(): boolean {
    return (this.seen & (Seen.quoted | Seen.needsQuotes)) === Seen.quoted;
  }

  part(index: number): Evidence {
    this.parts[index] ??= new Evidence();
    return this.parts[index];
  }

  member(key: string): Evidence {
    let member = this.members.get(key);
    if (!member) {
      member = new Evidence();
      this.members.set(key, member);
    }
    return member;
  }
}

export interface InferenceRules {
  readonly settings: FormatSettings;
  readonly json: boolean;
}

/** A column with no values, or with values that share no type, is a String. */
export function inferredType(evidence: Evidence, rules: InferenceRules): DataType {
  return commonType(evidence, rules) ?? withNull(STRING, evidence, rules);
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
    const type = all & Seen.inexact && all & Seen.float ? undefined : scalarType(seen, rules.json);
    return type && withNull(type, evidence, rules);
  }
  if (seen === Seen.object) {
    const keys = [...evidence.members.keys()].sort();
    const types = keys.map((key) => inferredType(evidence.member(key), rules));
    return keys.length > 0 ? tupleType(types, keys.map(decodeUtf8)) : undefined;
  }
  // Any JSON value can be read as a String, but the elements of a SQL literal must agree.
  const parts = evidence.parts.map((part) => (rules.json ? inferredType(part, rules) : commonType(part, rules)));
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (seen === Seen.array) return arrayType(parts[0]);
  if (seen === Seen.tuple) return tupleType(parts);
  return seen === Seen.map ? mapType(withNullability(parts[0], false), parts[1]) : undefined;
}

function scalarType(seen: number, json: boolean): DataType | undefined {
  const only = (kinds: number) => (seen & ~kinds) === 0;
  if (seen === 0) return undefined;
  if (seen === Seen.bool) return BOOL;
  if (only(json ? NUMBERS | Seen.bool : NUMBERS)) {
    if (seen & Seen.float) return FLOAT64;
    if (seen & Seen.unsigned) return seen & Seen.negative ? intType(128, true) : UINT64;
    return INT64;
  }
  if (only(TIMES)) return seen & Seen.dateTime64 ? dateTime64Type(9) : seen & Seen.dateTime ? DATETIME : DATE;
  return only(TIMES | Seen.string) ? STRING : undefined;
}
