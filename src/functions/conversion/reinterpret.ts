/** Taking the bytes of a value, as they lie in ClickHouse's memory, for a value of another type. */

import { byteString, decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { type DataType, fixedStringType, isText } from '../../runtime/types/data-type.ts';
import { floatBits, isBFloat16 } from '../../runtime/types/floats.ts';
import { integerShape, integerWrapper } from '../../runtime/types/integers.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { constantText } from '../arguments.ts';
import type { ScalarFunction, StrictBinding } from '../definition.ts';
import { bytesOfValue } from '../hashes/value-bytes.ts';

function sizeOf(type: DataType): number | undefined {
  if (type.kind === 'FixedString') return type.length;
  const bits = type.kind === 'Float' ? floatBits(type) : integerShape(type)?.bits;
  return bits && bits / 8;
}

/** From exactly as many bytes as the type has. */
function readerOf(type: DataType): (bytes: Uint8Array) => Value {
  if (isText(type)) return (bytes) => byteString(bytes);
  if (isBFloat16(type)) return (bytes) => new Float32Array(Uint8Array.of(0, 0, ...bytes).buffer)[0];
  if (type.kind === 'Float')
    return (bytes) => new (type.bits === 32 ? Float32Array : Float64Array)(bytes.slice().buffer)[0];
  const wrap = integerWrapper(type);
  return (bytes) =>
    wrap(
      (type.kind === 'IPv6' ? bytes.toReversed() : bytes).reduceRight(
        (value, byte) => (value << 8n) | BigInt(byte),
        0n,
      ),
    );
}

function bindReinterpretation(from: DataType, type: DataType): StrictBinding {
  const refuse = () => fail('ILLEGAL_TYPE_OF_ARGUMENT', `Cannot take the bytes of ${from.name} for ${type.name}`);
  const isList = from.kind === 'Array' && type.kind === 'String';
  if (from.kind !== 'String' && !sizeOf(isList ? from.element : from)) refuse();
  const bytesIn = (value: Value) =>
    isList
      ? Uint8Array.from((value as Value[]).flatMap((item) => [...bytesOfValue(from.element, item)]))
      : bytesOfValue(from, value);
  if (type.kind === 'String') {
    const withoutZeros = (bytes: Uint8Array) => byteString(bytes, 0, bytes.findLastIndex(Boolean) + 1);
    return { type, run: (value: Value) => withoutZeros(bytesIn(value)) };
  }
  const element = type.kind === 'Array' && isText(from) ? type.element : type;
  const [size, read] = [sizeOf(element) ?? refuse(), readerOf(element)];
  if (type.kind === 'FixedString' && !(size >= (sizeOf(from) ?? Infinity))) refuse();
  return {
    type,
    canThrow: element !== type,
    run(value: Value) {
      const bytes = bytesIn(value);
      if (element === type) return read(Uint8Array.from({ length: size }, (_, i) => bytes[i] ?? 0));
      if (bytes.length % size !== 0)
        fail('BAD_ARGUMENTS', `${bytes.length} bytes are no whole number of ${element.name}`);
      return Array.from({ length: bytes.length / size }, (_, i) => read(bytes.subarray(i * size, (i + 1) * size)));
    },
  };
}

function reinterpretingAs(target: string, sample: string, output: string): ScalarFunction {
  return {
    name: `reinterpretAs${target}`,
    description: `A value's bytes, the lowest first, as ${target}.`,
    example: [`SELECT reinterpretAs${target}(${sample})`, output],
    arity: [1, 1],
    bind: ([{ type }]) =>
      bindReinterpretation(type, target === 'FixedString' ? fixedStringType(sizeOf(type) ?? 1) : parseDataType(target)),
  };
}

export const REINTERPRETATIONS: readonly ScalarFunction[] = [
  {
    name: 'reinterpret',
    description: "A value's bytes, the lowest first, as the named type.",
    example: ["SELECT reinterpret(toInt16(-2), 'UInt16')", '65534'],
    arity: [2, 2],
    bind: (args, context) =>
      bindReinterpretation(args[0].type, parseDataType(decodeUtf8(constantText(context, args, 1)))),
  },
  ...[8, 16, 32, 64, 128, 256].flatMap((bits) =>
    ['Int', 'UInt'].map((kind) => reinterpretingAs(kind + bits, "'m'", '109')),
  ),
  reinterpretingAs('Float32', '0x3FC00000', '1.5'),
  reinterpretingAs('Float64', '0x3FF8000000000000', '1.5'),
  reinterpretingAs('Date', "'m'", '1970-04-20'),
  reinterpretingAs('DateTime', "'m'", '1970-01-01 00:01:49'),
  reinterpretingAs('UUID', "'m'", '00000000-0000-006d-0000-000000000000'),
  reinterpretingAs('String', '0x6C6C696D', 'mill'),
  reinterpretingAs('FixedString', '0x6C6C696D', 'mill'),
];
