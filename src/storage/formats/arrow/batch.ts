/** Sorts the flat lists of a record batch's nodes and buffers into an array for each field. */
import { MAX_LENGTH, type Memory, privateMemory } from '../../../runtime/memory.ts';
import { damaged } from '../columnar/damage.ts';
import type { FlatTable } from './flatbuffer.ts';
import type { Message } from './messages.ts';
import type { ArrowField } from './schema.ts';

/** One field of one batch, as stored. Plain data. */
export interface StoredArray {
  readonly length: number;
  readonly hasNulls: boolean;
  readonly codec?: 'lz4Frame' | 'zstd';
  readonly buffers: readonly Uint8Array[];
  readonly children: readonly StoredArray[];
  /** The parts of the dictionary, if the field has one. */
  readonly dictionary?: readonly StoredArray[];
}

const BUFFER_COUNTS = { null: 0, struct: 1, fixedList: 1, bits: 2, fixed: 2, milliseconds: 2, list: 2, strings: 3 };
const CODECS = ['lz4Frame', 'zstd'] as const;

const checkedLength = (length: number) => (length >= 0 && length < MAX_LENGTH ? length : damaged('a length is wrong'));

function withDescendants(fields: readonly ArrowField[]): ArrowField[] {
  return fields.flatMap((field) => [field, ...withDescendants(field.children)]);
}

/** Reads the batches of some of a schema's fields, and keeps the dictionaries that they refer to. */
export class BatchReader {
  readonly #fields: readonly ArrowField[];
  readonly #wanted: readonly (ArrowField | undefined)[];
  readonly #dictionaries = new Map<number, readonly StoredArray[]>();

  constructor(fields: readonly ArrowField[], wanted: readonly (ArrowField | undefined)[]) {
    this.#fields = fields;
    this.#wanted = wanted;
  }

  async addDictionary(message: Message): Promise<void> {
    const { header } = message;
    const id = header.integer(0, 8);
    const wanted = withDescendants(this.#wanted.filter((field) => field !== undefined));
    const user = wanted.find(({ dictionary }) => dictionary?.id === id);
    if (!user) return;
    const field = { ...user, dictionary: undefined };
    const batch = header.table(1) ?? damaged('a dictionary has no values');
    const [part] = await this.#read(message, batch, [field], [field], privateMemory);
    const isDelta = header.integer(2, 1) !== 0;
    this.#dictionaries.set(id, [...((isDelta && this.#dictionaries.get(id)) || []), part]);
  }

  async readBatch(message: Message, memory: Memory): Promise<{ rows: number; arrays: (StoredArray | undefined)[] }> {
    const rows = checkedLength(message.header.integer(0, 8));
    const arrays = await this.#read(message, message.header, this.#fields, this.#wanted, memory);
    if (arrays.some(({ length }) => length !== rows)) damaged('the columns of a batch differ in length');
    return { rows, arrays: this.#wanted.map((field) => field && arrays[this.#fields.indexOf(field)]) };
  }

  /** The arrays of fields that are not wanted have no buffers. */
  async #read(
    message: Message,
    batch: FlatTable,
    fields: readonly ArrowField[],
    wanted: readonly (ArrowField | undefined)[],
    memory: Memory,
  ): Promise<StoredArray[]> {
    const [nodes, places, extraBuffers] = [batch.structs(1, 2), batch.structs(2, 2), batch.structs(4, 1)].map(
      (list) => {
        const items = list.values();
        return (): number[] => items.next().value ?? damaged('a batch disagrees with the schema');
      },
    );
    const compression = batch.table(3);
    const codec = compression && (CODECS[compression.integer(0, 1)] ?? damaged('the compression is unknown'));
    const reads: [Uint8Array, number][] = [];

    function countBuffers(field: ArrowField): number {
      if (field.dictionary) return 2;
      if (field.storage === 'foreign') return field.buffers;
      return field.storage === 'views' ? 2 + extraBuffers()[0] : BUFFER_COUNTS[field.storage];
    }

    const arrayOf = (field: ArrowField, isWanted: boolean): StoredArray => {
      const [length, nullCount] = nodes();
      const buffers: Uint8Array[] = [];
      for (let left = countBuffers(field); left > 0; left--) {
        const [position, size] = places();
        if (position < 0 || size < 0 || position + size > message.bodySize) damaged('a buffer lies outside its batch');
        if (!isWanted) continue;
        const buffer = memory.allocate(Uint8Array, size);
        buffers.push(buffer);
        reads.push([buffer, position]);
      }
      const children = field.dictionary ? [] : field.children.map((child) => arrayOf(child, isWanted));
      const dictionary = field.dictionary && (this.#dictionaries.get(field.dictionary.id) ?? []);
      return { length: checkedLength(length), hasNulls: nullCount !== 0, codec, buffers, children, dictionary };
    };

    const arrays = fields.map((field) => arrayOf(field, wanted.includes(field)));
    for (const [buffer, position] of reads) await message.readBody(buffer, position);
    return arrays;
  }
}
