/** Readers of arrays, maps and tuples: each finds the cells inside its own, and hands them to other readers. */

import type { Column } from '../../../runtime/columns/column.ts';
import {
  type ArrayType,
  arrayType,
  type DataType,
  type MapType,
  type TupleType,
} from '../../../runtime/types/data-type.ts';
import { type OmissionField, withOmitted } from '../omissions.ts';
import { CLOSE_BRACE, CLOSE_BRACKET, CLOSE_PAREN, OPEN_BRACE, OPEN_BRACKET, OPEN_PAREN } from './ascii.ts';
import { ABSENT, CELL_SIZE, ESCAPED, NULL, unescaped } from './cells.ts';
import { type ColumnReader, checkNullAsDefault, misfit, type ReadContext, ScalarReader } from './column-reader.ts';
import { DataError } from './data-error.ts';
import { withJsonRules } from './json-rules.ts';
import { lateKeys, RecordReader } from './records.ts';
import { Scanner } from './scanner.ts';
import { LITERAL_SPELLING } from './spellings.ts';

const columnReader = (type: DataType, context: ReadContext): ColumnReader =>
  withJsonRules(readerOfKind(type, context), type, context);

function readerOfKind(type: DataType, context: ReadContext): ColumnReader {
  if (type.kind === 'Map' && context.spelling.json && context.settings.input_format_json_map_as_array_of_tuples) {
    return new ListReader(arrayType(type.element), context);
  }
  if (type.kind === 'Array' || type.kind === 'Map') return new ListReader(type, context);
  return type.kind === 'Tuple' ? new TupleReader(type, context) : new ScalarReader(type, context);
}

/** The reader of a whole field. If an insert wants to know, it notes the rows that leave the field out. */
export function fieldReader({ type, watched }: OmissionField, context: ReadContext): ColumnReader {
  const reader = columnReader(type, context);
  if (!watched || !context.settings.input_format_defaults_for_omitted_fields) return reader;
  const least = type.kind === 'Nullable' ? ABSENT : NULL;
  const omitted: number[] = [];
  let rows = 0;
  return {
    read(bytes, cells, first, step, count) {
      // Reading may find more cells to be absent.
      reader.read(bytes, cells, first, step, count);
      for (let i = 0; i < count; i++) if (cells[first + i * step + 2] >= least) omitted.push(rows + i);
      rows += count;
    },
    finish: () => withOmitted(reader.finish(), omitted),
  };
}

/** A comma inside brackets is never a decimal mark. */
function inside(context: ReadContext): ReadContext {
  const notation = context.notation && { ...context.notation, decimalMark: undefined };
  return { ...context, notation, spelling: context.spelling.json ? context.spelling : LITERAL_SPELLING };
}

abstract class CompositeReader implements ColumnReader {
  readonly #type: DataType;
  readonly #context: ReadContext;
  readonly #scanner: Scanner;

  constructor(type: DataType, context: ReadContext) {
    this.#type = type;
    this.#context = context;
    this.#scanner = new Scanner(context.spelling.json);
  }

  /** Adds the value at the scanner; false if it opens with the wrong bracket. */
  protected abstract add(scanner: Scanner): boolean;
  protected abstract addDefault(bytes: Uint8Array): void;
  /** Converts the inner cells found so far, which lie in these bytes. */
  protected abstract flush(bytes: Uint8Array): void;
  abstract finish(): Column;

  read(bytes: Uint8Array, cells: Int32Array, first: number, step: number, count: number): void {
    for (let at = first; at < first + step * count; at += step) {
      const start = cells[at];
      const end = cells[at + 1];
      const kind = cells[at + 2];
      if (kind === NULL) checkNullAsDefault(this.#type, start, this.#context);
      if (kind >= NULL || start === end) this.addDefault(bytes);
      else if (kind === ESCAPED && this.#context.spelling.escapesComposites) this.#addEscaped(bytes, start, end);
      else this.#addCell(bytes, start, end);
    }
    this.flush(bytes);
  }

  #addCell(bytes: Uint8Array, start: number, end: number): void {
    if (!this.add(this.#scanner.open(bytes, start, end))) throw misfit(this.#type, bytes, start, end);
    this.#scanner.expectEnd();
  }

  #addEscaped(bytes: Uint8Array, start: number, end: number): void {
    this.flush(bytes);
    const text = unescaped(bytes, start, end, this.#context.spelling);
    try {
      this.#addCell(text, 0, text.length);
      this.flush(text);
    } catch (error) {
      if (error instanceof DataError) error.position = start;
      throw error;
    }
  }
}

const LIST_BATCH = 512;

class ListReader extends CompositeReader {
  readonly #context: ReadContext;
  readonly #isMap: boolean;
  /** The elements, or the keys and the values. */
  readonly #parts: readonly ColumnReader[];
  readonly #cells: Int32Array;
  #pending = 0;
  #offsets: Int32Array;
  #rows = 0;
  #elements = 0;

  constructor(type: ArrayType | MapType, context: ReadContext) {
    super(type, context);
    this.#context = context;
    this.#isMap = type.kind === 'Map';
    const parts = type.kind === 'Map' ? [type.key, type.value] : [type.element];
    this.#parts = parts.map((part) => columnReader(part, inside(context)));
    this.#cells = new Int32Array(LIST_BATCH * parts.length * CELL_SIZE);
    this.#offsets = context.memory.allocate(Int32Array, context.capacity + 1);
    this.#offsets[0] = 0;
  }

  protected add(scanner: Scanner): boolean {
    const open = this.#isMap ? OPEN_BRACE : OPEN_BRACKET;
    const close = this.#isMap ? CLOSE_BRACE : CLOSE_BRACKET;
    if (scanner.peek() !== open) return false;
    for (let more = scanner.firstItem(open, close); more; more = scanner.nextItem(close)) {
      if (this.#pending === LIST_BATCH) this.flush(scanner.bytes);
      let at = this.#pending++ * this.#parts.length * CELL_SIZE;
      if (this.#isMap) {
        scanner.key();
        scanner.store(this.#cells, at);
        at += CELL_SIZE;
      }
      scanner.value();
      scanner.store(this.#cells, at);
      this.#elements++;
    }
    this.addDefault();
    return true;
  }

  /** Ends a row after the elements added so far. */
  protected addDefault(): void {
    const used = ++this.#rows;
    if (used === this.#offsets.length) this.#offsets = this.#context.memory.grown(this.#offsets, used, used + 1);
    this.#offsets[used] = this.#elements;
  }

  protected flush(bytes: Uint8Array): void {
    const step = this.#parts.length * CELL_SIZE;
    for (const [i, part] of this.#parts.entries()) part.read(bytes, this.#cells, i * CELL_SIZE, step, this.#pending);
    this.#pending = 0;
  }

  finish(): Column {
    const fields = this.#parts.map((part) => part.finish());
    const elements: Column = this.#isMap ? { kind: 'tuple', fields } : fields[0];
    return { kind: 'list', offsets: this.#offsets.subarray(0, this.#rows + 1), elements };
  }
}

class TupleReader extends CompositeReader {
  readonly #records: RecordReader;
  readonly #isNamed: boolean;

  constructor(type: TupleType, context: ReadContext) {
    super(type, context);
    const fields = type.elements.map((element, i) => ({ name: type.names?.[i] ?? `${i + 1}`, type: element }));
    const columns = type.elements.map((element) => columnReader(element, inside(context)));
    const { settings } = context;
    const shape = {
      fields,
      wanted: [...fields.keys()],
      unknown: !settings.input_format_json_ignore_unknown_keys_in_named_tuple
        ? 'refuse'
        : context.notation?.guessed
          ? lateKeys(context)
          : 'skip',
      needsAll: !settings.input_format_json_defaults_for_missing_elements_in_named_tuple,
    } as const;
    this.#records = new RecordReader(shape, columns, inside(context));
    this.#isNamed = type.names !== undefined && settings.input_format_json_named_tuples_as_objects;
  }

  protected add(scanner: Scanner): boolean {
    const open = scanner.peek();
    if (!scanner.json && open === OPEN_PAREN) this.#records.addSequence(scanner, open, CLOSE_PAREN);
    else if (scanner.json && open === OPEN_BRACKET) this.#records.addSequence(scanner, open, CLOSE_BRACKET);
    else if (scanner.json && open === OPEN_BRACE && this.#isNamed) this.#records.addObject(scanner);
    else return false;
    return true;
  }

  protected addDefault(bytes: Uint8Array): void {
    this.#records.addEmpty(bytes);
  }

  protected flush(bytes: Uint8Array): void {
    this.#records.flush(bytes);
  }

  finish(): Column {
    return { kind: 'tuple', fields: this.#records.finish() };
  }
}
