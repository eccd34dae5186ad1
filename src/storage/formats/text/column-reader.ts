/** Converts cells into a column. */

import { byteString } from '../../../runtime/bytes.ts';
import {
  type ColumnBuilder,
  createBuilder,
  NullableBuilder,
  StringsBuilder,
} from '../../../runtime/columns/builder.ts';
import type { Column } from '../../../runtime/columns/column.ts';
import type { ErrorName } from '../../../runtime/error-codes.ts';
import type { Memory } from '../../../runtime/memory.ts';
import type { Reader } from '../../../runtime/text/read.ts';
import { type DataType, isBytes, isNumber, withoutNull } from '../../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../../runtime/types/value.ts';
import { copyLiteral, viewOf } from '../../compression/lz77.ts';
import type { FormatOptions } from '../format.ts';
import { ABSENT, BARE, COMPOSITE, cellText, ESCAPED, NULL, type Spelling } from './cells.ts';
import { LONGEST_TIME } from './classify.ts';
import { DataError, excerpt } from './data-error.ts';
import { storedNumberReader } from './exact-reader.ts';
import { type FastPath, fastPath } from './fast-paths.ts';
import { notatedReader, notationAdvice } from './notated-reader.ts';
import { type Notation, trimmed } from './notation.ts';

export interface ColumnReader {
  /** Appends `count` cells: the one at `first` in `cells`, and then one every `step` numbers. */
  read(bytes: Uint8Array, cells: Int32Array, first: number, step: number, count: number): void;
  finish(): Column;
}

export interface ReadContext extends FormatOptions {
  readonly memory: Memory;
  readonly spelling: Spelling;
  readonly notation?: Notation;
  /** How many values to expect. */
  readonly capacity: number;
}

/** Fails unless a NULL may stand for the default of a type that has no NULL. */
export function checkNullAsDefault(type: DataType, position: number, { settings }: FormatOptions): void {
  if (settings.input_format_null_as_default) return;
  const reason = `the type ${type.name} cannot hold NULL. Make it Nullable, or set input_format_null_as_default`;
  throw new DataError('CANNOT_INSERT_NULL_IN_ORDINARY_COLUMN', position, reason);
}

const MISFIT_CODES: Partial<Record<DataType['kind'], ErrorName>> = {
  Date: 'CANNOT_PARSE_DATE',
  Date32: 'CANNOT_PARSE_DATE',
  DateTime: 'CANNOT_PARSE_DATETIME',
  DateTime64: 'CANNOT_PARSE_DATETIME',
  FixedString: 'TOO_LARGE_STRING_SIZE',
  Enum: 'UNKNOWN_ELEMENT_OF_ENUM',
  UUID: 'CANNOT_PARSE_UUID',
  IPv4: 'CANNOT_PARSE_IPV4',
  IPv6: 'CANNOT_PARSE_IPV6',
};

export function misfit(type: DataType, bytes: Uint8Array, start: number, end: number): DataError {
  const advice =
    notationAdvice(type, byteString(bytes, start, Math.min(end, start + LONGEST_TIME))) ??
    'Give the column another type in a structure or in schema_inference_hints; if it was inferred, raise ' +
      'input_format_max_rows_to_read_for_schema_inference';
  const reason = `${excerpt(bytes, start, end)} does not fit the type ${type.name}. ${advice}`;
  return new DataError(MISFIT_CODES[type.kind] ?? 'CANNOT_PARSE_INPUT_ASSERTION_FAILED', start, reason);
}

/** For every type but arrays, tuples and maps. */
export class ScalarReader implements ColumnReader {
  readonly #type: DataType;
  readonly #context: ReadContext;
  readonly #nullable: NullableBuilder | undefined;
  readonly #values: ColumnBuilder;
  readonly #filler: Value;
  readonly #fastPath: FastPath;
  readonly #readStored: Reader | undefined;
  #readText: Reader | undefined;

  constructor(type: DataType, context: ReadContext) {
    const { memory, capacity } = context;
    this.#type = withoutNull(type);
    this.#context = context;
    this.#filler = defaultValue(this.#type);
    this.#values =
      this.#type.kind === 'String'
        ? new StringsBuilder(memory, capacity, 0)
        : createBuilder(this.#type, memory, capacity);
    this.#nullable =
      type.kind === 'Nullable' ? new NullableBuilder(memory, capacity, this.#values, this.#filler) : undefined;
    this.#readStored = storedNumberReader(this.#type);
    this.#fastPath = fastPath(this.#type, this.#values, context.timeZone, context.notation ?? {});
  }

  read(bytes: Uint8Array, cells: Int32Array, first: number, step: number, count: number): void {
    const nullable = this.#nullable;
    (nullable ?? this.#values).reserve(count);
    if (nullable) {
      nullable.nulls.fill(0, nullable.length, nullable.length + count);
      nullable.length += count;
    }
    const stop = first + step * count;
    if (this.#type.kind === 'String') {
      this.#readStrings(bytes, cells, first, step, stop);
      return;
    }
    const append = this.#fastPath;
    for (let at = first; at < stop; at += step) {
      const kind = cells[at + 2];
      if (kind >= NULL) this.#appendMissing(kind, cells[at]);
      else if (kind === ESCAPED || !append(bytes, cells[at], cells[at + 1])) {
        cells[at + 2] = this.#appendText(bytes, cells[at], cells[at + 1], kind);
      }
    }
  }

  finish(): Column {
    return (this.#nullable ?? this.#values).finish();
  }

  #readStrings(bytes: Uint8Array, cells: Int32Array, first: number, step: number, stop: number): void {
    const strings = this.#values as StringsBuilder;
    const { offsets } = strings;
    let used = offsets[strings.length];
    let needed = used;
    for (let at = first; at < stop; at += step) needed += cells[at + 1] - cells[at];
    if (needed > strings.bytes.length) {
      // Expect the rows to come to be like these, within what the text can hold.
      const share = this.#context.capacity / (strings.length + (stop - first) / step);
      const expected = Math.min(bytes.length, Math.ceil(needed * share * 1.125));
      strings.bytes = this.#context.memory.grown(strings.bytes, used, Math.max(needed, expected));
    }
    const from = viewOf(bytes);
    const into = viewOf(strings.bytes);
    for (let at = first; at < stop; at += step) {
      const start = cells[at];
      const end = cells[at + 1];
      const kind = cells[at + 2];
      if (kind >= NULL) {
        this.#appendMissing(kind, start);
        continue;
      }
      if (kind <= COMPOSITE) {
        copyLiteral(from, start, into, used, end - start);
        used += end - start;
      } else used = this.#context.spelling.unescape(bytes, start, end, strings.bytes, used);
      offsets[++strings.length] = used;
    }
  }

  #appendMissing(kind: number, position: number): void {
    if (this.#nullable) this.#nullable.nulls[this.#values.length] = 1;
    else if (kind === NULL) checkNullAsDefault(this.#type, position, this.#context);
    this.#values.push(this.#filler);
  }

  #valueOf(text: string, kind: number): Value | undefined {
    const type = this.#type;
    const {
      spelling: { family },
      notation,
      settings,
    } = this.#context;
    if (type.kind === 'Enum' && family && settings[`input_format_${family}_enum_as_number`])
      return this.#readStored?.(text);
    this.#readText ??= notatedReader(type, this.#context, notation);
    const stored = kind === BARE && !family && !notation?.guessed ? this.#readStored?.(text) : undefined;
    return stored ?? this.#readText(text) ?? (isBytes(type) ? undefined : this.#readText(trimmed(text)));
  }

  /** Gives the cell's kind, which is ABSENT if a bad value is to be taken for none. */
  #appendText(bytes: Uint8Array, start: number, end: number, kind: number): number {
    const type = this.#type;
    const { spelling, settings } = this.#context;
    let text = cellText(bytes, start, end, kind, spelling);
    const countsTruth = spelling.json && isNumber(type) && !(type.kind === 'Int' && type.bool);
    if (countsTruth && (text === 'true' || text === 'false')) text = text === 'true' ? '1' : '0';
    const value = this.#valueOf(text, kind);
    if (value !== undefined) this.#values.push(value);
    else if (trimmed(text) === '') this.#appendMissing(ABSENT, start);
    else if (text === 'NULL' && this.#nullable) this.#appendMissing(NULL, start);
    else if (spelling.family === 'csv' && settings.input_format_csv_use_default_on_bad_values) {
      this.#appendMissing(ABSENT, start);
      return ABSENT;
    } else throw misfit(type, bytes, start, end);
    return kind;
  }
}
