/** Reads records, whose members each go to a column: JSON rows, and tuples. */
import { byteString, bytesOf, decodeUtf8 } from '../../../runtime/bytes.ts';
import type { Column } from '../../../runtime/columns/column.ts';
import { quoteName } from '../../../runtime/text/quote.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import { isExplicit } from '../explicit.ts';
import type { FormatOptions } from '../format.ts';
import { matchNames } from '../match-names.ts';
import { CLOSE_BRACE, OPEN_BRACE, spells } from './ascii.ts';
import { ABSENT, batchRows, CELL_SIZE, cellText } from './cells.ts';
import type { ColumnReader, ReadContext } from './column-reader.ts';
import { DataError, inColumn } from './data-error.ts';
import type { Scanner } from './scanner.ts';

/** A key as the text spells it. */
interface Key {
  readonly bytes: Uint8Array;
  readonly name: string;
  /** Its position among the wanted fields, or -1. */
  readonly slot: number;
  /** The keys of its own members, if those are fields. */
  readonly inner?: Keys;
  /** The key that followed it last time, and most likely will again. */
  next: Key | undefined;
}

/** The keys met so far in objects at one place. */
interface Keys {
  readonly prefix: string;
  readonly bySpelling: Map<string, Key>;
  readonly beforeFirst: Key;
}

const keysUnder = (prefix: string): Keys => ({
  prefix,
  bySpelling: new Map(),
  beforeFirst: { bytes: new Uint8Array(0), name: '', slot: -1, inner: undefined, next: undefined },
});

export interface RecordShape {
  readonly fields: readonly Field[];
  readonly wanted: readonly number[];
  /** What a key that is no field means: nothing, a fault in the data, or that the sample was too small. */
  readonly unknown: 'skip' | 'refuse' | 'late';
  /** For each member of a sequence, the position of its field, or -1. Without it, they are in order. */
  readonly order?: readonly number[];
  /** An object must have a key for each wanted field. */
  readonly needsAll?: boolean;
  /** A sequence may have more or fewer members than there are fields. */
  readonly isRagged?: boolean;
  /** The member `b` of the member `a` may be the field `a.b`. */
  readonly flattens?: boolean;
}

/** A key that inference did not meet is not dropped unless the user says so. */
export function lateKeys({ settings }: FormatOptions): RecordShape['unknown'] {
  return settings.input_format_skip_unknown_fields && isExplicit(settings, 'input_format_skip_unknown_fields')
    ? 'skip'
    : 'late';
}

const UNKNOWN_KEY_REASONS = {
  refuse: 'is not a column. Add it, or set input_format_skip_unknown_fields',
  late:
    'was not in the sample that the columns were inferred from. Raise ' +
    'input_format_max_rows_to_read_for_schema_inference, or give a structure',
};

export class RecordReader {
  readonly #shape: RecordShape;
  readonly #context: ReadContext;
  readonly #columns: readonly ColumnReader[];
  readonly #keys = keysUnder('');
  /** For each member of a sequence, its position among the wanted fields, or -1. */
  readonly #slots: readonly number[];
  readonly #batch: number;
  readonly #cells: Int32Array;
  #pending = 0;

  /** There is a column for each wanted field. */
  constructor(shape: RecordShape, columns: readonly ColumnReader[], context: ReadContext) {
    this.#shape = shape;
    this.#context = context;
    this.#columns = columns;
    this.#slots = (shape.order ?? [...shape.fields.keys()]).map((position) => shape.wanted.indexOf(position));
    this.#batch = batchRows(columns.length, context.capacity);
    this.#cells = new Int32Array(this.#batch * columns.length * CELL_SIZE);
  }

  /** Adds a record with no member given, and returns where its cells are. */
  addEmpty(bytes: Uint8Array): number {
    if (this.#pending === this.#batch) this.flush(bytes);
    const cells = this.#cells;
    const size = this.#columns.length * CELL_SIZE;
    const base = this.#pending++ * size;
    for (let at = base; at < base + size; at += CELL_SIZE) {
      cells[at] = 0;
      cells[at + 1] = 0;
      cells[at + 2] = ABSENT;
    }
    return base;
  }

  addObject(scanner: Scanner): void {
    const base = this.addEmpty(scanner.bytes);
    this.#addMembers(scanner, this.#keys, base);
    if (!this.#shape.needsAll) return;
    const { fields, wanted } = this.#shape;
    const missing = wanted.find((_, slot) => this.#cells[base + slot * CELL_SIZE + 2] === ABSENT);
    if (missing !== undefined)
      throw new DataError('INCORRECT_DATA', scanner.start, `the key ${quoteName(fields[missing].name)} is missing`);
  }

  #addMembers(scanner: Scanner, keys: Keys, base: number): void {
    const { bytes } = scanner;
    const cells = this.#cells;
    let previous = keys.beforeFirst;
    for (let more = scanner.firstItem(OPEN_BRACE, CLOSE_BRACE); more; more = scanner.nextItem(CLOSE_BRACE)) {
      scanner.key();
      let key = previous.next;
      if (key === undefined || !spells(bytes, scanner.start, scanner.end, key.bytes)) {
        key = this.#findKey(scanner, keys);
        previous.next = key;
      }
      previous = key;
      if (key.inner && scanner.peek() === OPEN_BRACE) {
        this.#addMembers(scanner, key.inner, base);
        continue;
      }
      scanner.value();
      if (key.slot < 0) continue;
      const at = base + key.slot * CELL_SIZE;
      if (cells[at + 2] !== ABSENT) {
        throw new DataError('INCORRECT_DATA', scanner.start, `the key ${quoteName(key.name)} comes twice`);
      }
      scanner.store(cells, at);
    }
  }

  /** Adds a record whose members are in order. */
  addSequence(scanner: Scanner, open: number, close: number): void {
    const base = this.addEmpty(scanner.bytes);
    const slots = this.#slots;
    let more = scanner.firstItem(open, close);
    let count = 0;
    for (; more && count < slots.length; more = scanner.nextItem(close)) {
      scanner.value();
      const slot = slots[count++];
      if (slot >= 0) scanner.store(this.#cells, base + slot * CELL_SIZE);
    }
    if (this.#shape.isRagged) for (; more; more = scanner.nextItem(close)) scanner.value();
    else if (more || count < slots.length) {
      const reason = `there are ${more ? 'more' : 'fewer'} than ${slots.length} values between the brackets`;
      throw new DataError('INCORRECT_DATA', scanner.start, reason);
    }
  }

  /** Converts the records added so far, whose cells lie in these bytes. */
  flush(bytes: Uint8Array): void {
    const { fields, wanted } = this.#shape;
    const step = this.#columns.length * CELL_SIZE;
    for (const [i, column] of this.#columns.entries()) {
      inColumn(fields[wanted[i]].name, () => column.read(bytes, this.#cells, i * CELL_SIZE, step, this.#pending));
    }
    this.#pending = 0;
  }

  finish(): Column[] {
    return this.#columns.map((column) => column.finish());
  }

  #findKey({ bytes, start, end, kind }: Scanner, { prefix, bySpelling }: Keys): Key {
    const spelled = byteString(bytes, start, end);
    let key = bySpelling.get(spelled);
    if (key) return key;
    const { fields, wanted, unknown, flattens } = this.#shape;
    const name = prefix + decodeUtf8(cellText(bytes, start, end, kind, this.#context.spelling));
    const exact = fields.findIndex((field) => field.name === name);
    // Inference tells keys apart by case, so one in another case is a new one.
    const position = exact >= 0 || unknown === 'late' ? exact : matchNames([name], fields)[0];
    const isOuter =
      flattens && prefix === '' && position < 0 && fields.some((field) => field.name.startsWith(`${name}.`));
    if (position < 0 && !isOuter && unknown !== 'skip' && (name !== '' || unknown === 'refuse')) {
      throw new DataError('INCORRECT_DATA', start, `the key ${quoteName(name)} ${UNKNOWN_KEY_REASONS[unknown]}`);
    }
    key = {
      bytes: bytesOf(spelled),
      name,
      slot: wanted.indexOf(position),
      inner: isOuter ? keysUnder(`${name}.`) : undefined,
      next: undefined,
    };
    bySpelling.set(spelled, key);
    return key;
  }
}
