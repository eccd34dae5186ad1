/** Java's `hashCode`, and what Hive and Iceberg do in its place. */
import { fail } from '../../runtime/errors.ts';
import { highWordOf, lowWordOf } from '../../runtime/kernels/words.ts';
import { swapHalves } from '../../runtime/text/addresses.ts';
import { type DataType, FLOAT64, INT32, INT64, IPV6, isText, UINT32 } from '../../runtime/types/data-type.ts';
import { integerShape, rangeOfType } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { constantInteger, expectKind } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { routineBinding } from '../routine.ts';
import { MURMUR3_32 } from './general.ts';
import { onBytes } from './plain.ts';
import { bytesOfValue } from './value-bytes.ts';

type BytesHash = (bytes: Uint8Array, start: number, end: number) => number;

/** Java's bytes are signed. */
const hashOfBytes: BytesHash = (bytes, start, end) => {
  let hash = 0;
  for (let i = start; i < end; i++) hash = (Math.imul(hash, 31) + ((bytes[i] << 24) >> 24)) | 0;
  return hash;
};

const hashOfUtf16: BytesHash = (bytes, start, end) => {
  if ((end - start) % 2 !== 0) fail('BAD_ARGUMENTS', 'A string in UTF-16 must have an even number of bytes');
  const hasMark = end > start && bytes[start] === 0xff && bytes[start + 1] === 0xfe;
  let hash = 0;
  for (let i = hasMark ? start + 2 : start; i < end; i += 2) {
    hash = (Math.imul(hash, 31) + (bytes[i] | (bytes[i + 1] << 8))) | 0;
  }
  return hash;
};

const CONTAINERS = ['Array', 'Tuple', 'Map'];

function bindBytesHash(hash: BytesHash, args: readonly Argument[], { name }: BindContext): StrictBinding {
  const [{ type }] = args;
  if (CONTAINERS.includes(type.kind))
    fail('NOT_IMPLEMENTED', `Function ${name} cannot combine the parts of ${type.name}`);
  if (isText(type)) return routineBinding(INT32, args, { create: () => ({ run: hash }), range: rangeOfType(INT32) });
  return {
    type: INT32,
    run(value: Value) {
      const bytes = bytesOfValue(type, value);
      return hash(bytes, 0, bytes.length);
    },
  };
}

const INTEGER_KINDS = ['Int', 'Enum', 'Date', 'Date32', 'DateTime'];
const NO_CONTAINERS = 'It refuses empty arrays and tuples of one element too.';

const javaHash: ScalarFunction = {
  name: 'javaHash',
  description: "Java's hashCode of a string or a signed integer.",
  differs: NO_CONTAINERS,
  example: ["SELECT javaHash('mill')", '3351580'],
  arity: [1, 1],
  bind(args, context) {
    const [{ type }] = args;
    const shape = INTEGER_KINDS.includes(type.kind) ? integerShape(type) : undefined;
    if (!shape || shape.bits > 64) return bindBytesHash(hashOfBytes, args, context);
    if (!shape.signed) fail('NOT_IMPLEMENTED', `Java has no unsigned type such as ${type.name}`);
    if (shape.bits < 64) return { type: INT32, run: (value: number) => value };
    return { type: INT32, run: (value: bigint) => lowWordOf(value) ^ highWordOf(value) };
  },
};

const javaHashUTF16LE: ScalarFunction = {
  name: 'javaHashUTF16LE',
  description: "Java's hashCode of a string that is encoded in UTF-16LE.",
  differs: NO_CONTAINERS,
  example: ["SELECT javaHashUTF16LE('h\\0i\\0')", '3329'],
  arity: [1, 1],
  bind: (args, context) => ({ ...bindBytesHash(hashOfUtf16, args, context), canThrow: true }),
};

const hashForHive: BytesHash = (bytes, start, end) => hashOfBytes(bytes, start, end) & 0x7fffffff;

const hiveHash: ScalarFunction = {
  name: 'hiveHash',
  description: "Java's hashCode of a string without its sign bit, as Hive used it before version 3.",
  differs: NO_CONTAINERS,
  example: ["SELECT hiveHash('millrace')", '734068973'],
  arity: [1, 1],
  bind: (args, context) => bindBytesHash(hashForHive, args, context),
};

/** Two's complement, big-endian, in the fewest bytes. */
function shortestBytes(value: bigint): Uint8Array {
  const wrapped = BigInt.asIntN(128, value);
  let size = 1;
  while (BigInt.asIntN(8 * size, wrapped) !== wrapped) size++;
  return bytesOfValue(IPV6, wrapped).subarray(16 - size);
}

/** The bytes that appendix B of Iceberg's specification hashes. */
function icebergEncoder(args: readonly Argument[], index: number, context: BindContext): (value: Value) => Uint8Array {
  const kinds = ['Int', 'Date', 'Date32', 'DateTime64', 'Float', 'Decimal', 'UUID', 'String', 'FixedString'] as const;
  const type: DataType = expectKind(context, args, index, ...kinds);
  switch (type.kind) {
    case 'Float':
      // Adding zero turns -0 into 0.
      return (value) => bytesOfValue(FLOAT64, (value as number) + 0);
    case 'Decimal':
      return (value) => shortestBytes(value as bigint);
    case 'UUID':
      return (value) => bytesOfValue(IPV6, swapHalves(value as bigint));
    case 'DateTime64':
      if (type.scale !== 6 && type.scale !== 9)
        fail('BAD_ARGUMENTS', `Iceberg has times of scale 6 and 9, not ${type.scale}`);
      return (value) => bytesOfValue(INT64, (value as bigint) / (type.scale === 9 ? 1000n : 1n));
    default:
      return (value) => bytesOfValue(isText(type) ? type : INT64, value);
  }
}

const murmur = onBytes(MURMUR3_32);

const icebergHash: ScalarFunction = {
  name: 'icebergHash',
  description: 'The 32-bit hash that Apache Iceberg defines for a value.',
  example: ["SELECT icebergHash('mill')", '-1257288509'],
  arity: [1, 1],
  bind(args, context) {
    const encode = icebergEncoder(args, 0, context);
    return { type: INT32, run: (value: Value) => murmur(encode(value))[0] };
  },
};

const icebergBucket: ScalarFunction = {
  name: 'icebergBucket',
  description: 'The bucket, of a constant number of them, in which Apache Iceberg puts a value.',
  example: ["SELECT icebergBucket(16, 'mill')", '3'],
  arity: [2, 2],
  bind(args, context) {
    const buckets = constantInteger(context, args, 0);
    if (buckets < 1 || buckets >= 2 ** 31) fail('BAD_ARGUMENTS', `There cannot be ${buckets} buckets`);
    const encode = icebergEncoder(args, 1, context);
    return { type: UINT32, run: (_: Value, value: Value) => (murmur(encode(value))[0] & 0x7fffffff) % buckets };
  },
};

export const JAVA_HASHES = [javaHash, javaHashUTF16LE, hiveHash, icebergHash, icebergBucket];
