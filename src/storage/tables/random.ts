/** Endless rows of random values. */
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import { fail } from '../../runtime/errors.ts';
import { privateMemory } from '../../runtime/memory.ts';
import type { Table } from '../../runtime/table.ts';
import type { DataType, Field } from '../../runtime/types/data-type.ts';
import { integerShape, integerWrapper } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { BATCH_ROWS, streamedTable } from '../outside/table.ts';

/** The longest string and the longest array. */
type Lengths = readonly [string: number, array: number];

const LONGEST = 1_000_000;
/** A batch has about this many values and bytes. */
const BATCH_SIZE = 2 ** 22;
const DAYS_OF_DATE32 = { first: -25_567, count: 146_097 };

/** 32 bits at a time: a counter, scrambled. */
function wordsFrom(seed: number, column: number): () => number {
  const mixed = (word: number) => {
    const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return (twice ^ (twice >>> 16)) >>> 0;
  };
  const key = mixed(mixed(seed % 2 ** 32) + mixed(seed / 2 ** 32) * 3 + column);
  let count = 0;
  return () => mixed(mixed(++count ^ key) + key);
}

function maker(type: DataType, word: () => number, lengths: Lengths): () => Value {
  const wide = (bits: number): bigint => (bits <= 32 ? BigInt(word()) : (wide(bits - 32) << 32n) | BigInt(word()));
  const text = (length: number, first: number, count: number) => {
    let made = '';
    while (made.length < length) made += String.fromCharCode(first + (word() % count));
    return made;
  };
  switch (type.kind) {
    case 'Nullable': {
      const inner = type.inner.kind === 'Nothing' ? () => null : maker(type.inner, word, lengths);
      return () => (word() % 16 === 0 ? null : inner());
    }
    case 'Array':
    case 'Map': {
      const element = maker(type.element, word, [lengths[0], Math.floor(lengths[1] / 2)]);
      return () => Array.from({ length: word() % (lengths[1] + 1) }, element);
    }
    case 'Tuple': {
      const elements = type.elements.map((element) => maker(element, word, lengths));
      return () => elements.map((make) => make());
    }
    case 'String':
      return () => text(word() % (lengths[0] + 1), 32, 95);
    case 'FixedString':
      return () => text(type.length, 0, 256);
    case 'Enum':
      return () => type.members[word() % type.members.length][1];
    case 'Float': {
      const words = new Uint32Array(2);
      const floats = type.bits === 64 ? new Float64Array(words.buffer) : new Float32Array(words.buffer);
      return () => {
        words.set([word(), word()]);
        return floats[0];
      };
    }
    case 'Decimal':
      return () => BigInt.asIntN(type.bits, wide(type.bits)) % 10n ** BigInt(type.precision);
    case 'Date32':
      return () => DAYS_OF_DATE32.first + (word() % DAYS_OF_DATE32.count);
    case 'DateTime64':
      return () => wide(64) % (2n ** 32n * 10n ** BigInt(type.scale));
    case 'UUID':
    case 'IPv6':
      return () => wide(128);
    default: {
      const { bits } = integerShape(type) ?? fail('NOT_IMPLEMENTED', `There are no random values of ${type.name}`);
      const wrap = integerWrapper(type);
      return type.name === 'Bool' ? () => word() & 1 : () => wrap(wide(bits));
    }
  }
}

function sizeOf(type: DataType, [string, array]: Lengths): number {
  if (type.kind === 'Array' || type.kind === 'Map') return 1 + array * sizeOf(type.element, [string, array / 2]);
  if (type.kind === 'Tuple') return type.elements.reduce((sum, element) => sum + sizeOf(element, [string, array]), 1);
  if (type.kind === 'Nullable') return sizeOf(type.inner, [string, array]);
  return type.kind === 'FixedString' ? type.length : type.kind === 'String' ? string + 1 : 1;
}

/** The options are a seed, the longest string and the longest array. With a seed, every read gives the same rows. */
export function randomTable(fields: readonly Field[], options: readonly (number | undefined)[]): Table {
  const [seed, string = 10, array = 10] = options;
  if (![seed ?? 0, string, array].every(Number.isInteger) || string < 0 || array < 0)
    fail('BAD_ARGUMENTS', 'The seed and the lengths of random values are whole numbers');
  if (array > LONGEST) fail('TOO_LARGE_ARRAY_SIZE', `A random array has at most ${LONGEST} elements`);
  if (string > LONGEST) fail('TOO_LARGE_STRING_SIZE', `A random string has at most ${LONGEST} bytes`);
  const size = fields.reduce((sum, { type }) => sum + sizeOf(type, [string, array]), 0);
  if (size > BATCH_SIZE * 16) fail('TOO_LARGE_ARRAY_SIZE', 'A row of these random values would be too large');
  // The members of a Nested column have their lengths from one sequence.
  const groupOf = ({ name, type }: Field) =>
    type.kind === 'Array' && name.includes('.') ? name.split('.')[0] : undefined;
  const makerOf = (start: number, index: number) => {
    const { type } = fields[index];
    const [word, group] = [wordsFrom(start, index), groupOf(fields[index])];
    if (type.kind !== 'Array' || group === undefined) return maker(type, word, [string, array]);
    const length = wordsFrom(start, -1 - fields.findIndex((field) => groupOf(field) === group));
    const element = maker(type.element, word, [string, Math.floor(array / 2)]);
    return () => Array.from({ length: length() % (array + 1) }, element);
  };
  for (const index of fields.keys()) makerOf(0, index);
  return streamedTable('generateRandom', fields, async function* ({ wanted, limit = Infinity }) {
    const start = seed ?? Math.floor(Math.random() * 2 ** 32);
    const [makers, types] = [wanted.map((index) => makerOf(start, index)), wanted.map((index) => fields[index].type)];
    for (let left = limit; left > 0; ) {
      const length = Math.min(left, BATCH_ROWS, Math.ceil(BATCH_SIZE / size));
      left -= length;
      yield rowsToBlock(
        Array.from({ length }, () => makers.map((make) => make())),
        types,
        privateMemory,
      );
    }
  });
}
