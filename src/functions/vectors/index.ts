/** Making and reading numeric indexed vectors. */
import { type DataType, FLOAT64, mapType, STRING, stateType, UINT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { List } from '../containers/aligned.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Family } from '../family.ts';
import { bindState, checkedType } from '../states/state-type.ts';
import { POINTWISE_FUNCTIONS } from './pointwise.ts';
import { expectVector, totalOf, VECTOR_AGGREGATE, type Vector, type Vectors } from './vector-type.ts';

const SAMPLE = 'numericIndexedVectorBuild(map(4, 10, 2, 5))';

/** The names that ClickHouse's description gives the types. */
const STORAGE_NAMES: Readonly<Record<string, string>> = {
  UInt8: 'char8_t',
  UInt16: 'unsigned short',
  UInt32: 'unsigned int',
  UInt64: 'unsigned long',
  Int8: '_BitInt(8)',
  Int16: 'short',
  Int32: 'int',
  Int64: 'long',
  Float32: 'float',
  Float64: 'double',
};

function described(vector: Vector, { index, value }: Vectors): string {
  const [[integerBits, fractionBits], numbers] = vector;
  const values = [...numbers.values()];
  const withBit = Array.from({ length: integerBits + fractionBits }, (_, bit) => {
    const mask = 1n << BigInt(bit);
    return values.filter((scaled) => (scaled & mask) !== 0n).length;
  });
  return JSON.stringify({
    vector_type: 'BSI',
    index_type: STORAGE_NAMES[index.name],
    value_type: STORAGE_NAMES[value.name],
    integer_bit_num: integerBits,
    fraction_bit_num: fractionBits,
    zero_indexes_info: { cardinality: values.filter((scaled) => scaled === 0n).length },
    non_zero_indexes_info: {
      total_cardinality: values.length,
      all_value_sum: totalOf(vector),
      number_of_bitmaps: withBit.length,
      bitmap_info: { cardinality: { ...withBit } },
    },
  });
}

function reading(
  word: string,
  description: string,
  answer: string,
  typeOf: (vectors: Vectors) => DataType,
  read: (vector: Vector, vectors: Vectors) => Value,
): ScalarFunction {
  const name = `numericIndexedVector${word}`;
  return {
    name,
    description,
    example: [`SELECT ${name}(${SAMPLE})`, answer],
    arity: [1, 1],
    bind(args, context) {
      const { vectors, decode } = expectVector(context, args, 0);
      return { type: typeOf(vectors), canThrow: true, run: (value: string) => read(decode(value), vectors) };
    },
  };
}

export const VECTORS_LIBRARY: Family = [
  {
    name: 'numericIndexedVectorBuild',
    description: "The vector of a map's values, by its keys.",
    example: [`SELECT numericIndexedVectorToMap(${SAMPLE})`, '{2:5,4:10}'],
    arity: [1, 1],
    bind(args, context) {
      const { element } = expectKind(context, args, 0, 'Map');
      const written = stateType({ name: VECTOR_AGGREGATE, parameters: [] }, element.elements);
      const { binding, codec } = bindState(written, context);
      return {
        type: checkedType(written, context),
        canThrow: true,
        run: (entries: readonly List[]) => codec.encode(entries.reduce(binding.add, binding.create())),
      };
    },
  },
  reading(
    'ToMap',
    "A vector's numbers, in the order of their indexes.",
    '{2:5,4:10}',
    ({ index, value }) => mapType(index, value),
    ([shape, numbers], vectors) =>
      [...numbers].sort(([a], [b]) => a - b).map(([index, scaled]) => [index, vectors.unscaled(shape, scaled)]),
  ),
  reading(
    'Cardinality',
    'How many indexes a vector has.',
    '2',
    () => UINT64,
    ([, { size }]) => BigInt(size),
  ),
  reading('AllValueSum', "The total of a vector's numbers.", '15', () => FLOAT64, totalOf),
  {
    ...reading('ShortDebugString', "A vector's types and sizes, as JSON.", '', () => STRING, described),
    example: [`SELECT JSONExtractInt(numericIndexedVectorShortDebugString(${SAMPLE}), 'integer_bit_num')`, '8'],
  },
  {
    name: 'numericIndexedVectorGetValue',
    description: "A vector's number at an index, or 0.",
    differs: 'A negative float keeps its sign.',
    example: [`SELECT numericIndexedVectorGetValue(${SAMPLE}, 4)`, '10'],
    arity: [2, 2],
    bind(args, context) {
      const { vectors, decode } = expectVector(context, args, 0);
      expectKind(context, args, 1, 'Int');
      function run(value: string, index: Numeric): Value {
        const [shape, numbers] = decode(value);
        return vectors.unscaled(shape, numbers.get(Number(index)) ?? 0n);
      }
      return { type: vectors.value, canThrow: true, run };
    },
  },
  ...POINTWISE_FUNCTIONS,
];
