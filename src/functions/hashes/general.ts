/** The hashes that take any number of arguments, of any types. */
import { type DataType, fixedStringType, INT64, intType } from '../../runtime/types/data-type.ts';
import type { Word } from '../../runtime/wasm/word-program.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { city64, hashPair } from './algorithms/city.ts';
import { farmFingerprint, fingerprintPair } from './algorithms/farm.ts';
import { farmHash } from './algorithms/farm-vectors.ts';
import { intHash32, intHash64 } from './algorithms/integer.ts';
import { md5 } from './algorithms/md.ts';
import { metro64 } from './algorithms/metro.ts';
import { murmur2With32, murmur2With64, murmur3With32, murmur3With128 } from './algorithms/murmur.ts';
import { sip64, sip128, sip128Reference } from './algorithms/sip.ts';
import { wy64 } from './algorithms/wy.ts';
import { xxHash } from './algorithms/xx.ts';
import { xxh3With64, xxh3With128 } from './algorithms/xxh3.ts';
import { hashBinding } from './hash-binding.ts';
import type { HashAlgorithm } from './steps.ts';

function general(
  name: string,
  description: string,
  output: string,
  algorithm: HashAlgorithm,
  result?: DataType,
): ScalarFunction {
  const type = result ?? (algorithm.bits === 128 ? fixedStringType(16) : intType(algorithm.bits, false));
  const call = `${name}(${algorithm.keyed ? '(toUInt64(1), toUInt64(2)), ' : ''}'mill', 7)`;
  return {
    name,
    description,
    example: [`SELECT ${type.kind === 'FixedString' ? `hex(${call})` : call}`, output],
    arity: [0, Infinity],
    bind: (args) => hashBinding(algorithm, args, type),
  };
}

/** An algorithm that combines by mixing the hash so far, and flipping the bits of the next. */
function chained(bits: 32 | 64, hash: (length: Word) => Word): HashAlgorithm {
  const mix = bits === 32 ? intHash32 : intHash64;
  return { bits, hash: (length) => [hash(length)], combine: (before, next) => mix(before).xor(next) };
}

function halfMd5(length: Word): Word[] {
  const [low, high] = md5(length);
  return [high.resize(64).shl(32).or(low.resize(64)).swapBytes()];
}

function murmur3With64(length: Word): Word {
  const [low, high] = murmur3With128(length);
  return low.xor(high);
}

export const CITY_64: HashAlgorithm = { bits: 64, hash: city64, combine: hashPair, mixesIntegers: true };
export const SIP_64: HashAlgorithm = { bits: 64, hash: sip64 };
export const SIP_128: HashAlgorithm = { bits: 128, hash: sip128 };
export const MURMUR3_32 = chained(32, murmur3With32);
const SPARK: HashAlgorithm = { bits: 64, hash: (length) => [xxHash(length, 64, 42n)] };

const xxHash64Spark: ScalarFunction = {
  name: 'xxHash64Spark',
  description: 'The xxHash64 of a string as Apache Spark gives it: signed, and with a seed of 42.',
  example: ["SELECT xxHash64Spark('mill')", '-1903347359646013654'],
  arity: [1, 1],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    return hashBinding(SPARK, args, INT64);
  },
};

export const GENERAL_HASHES: readonly ScalarFunction[] = [
  general(
    'cityHash64',
    'A fast 64-bit hash of any values. For one string it is CityHash 1.0.2.',
    '7921544668615409372',
    CITY_64,
  ),
  general('sipHash64', 'The 64-bit SipHash of any values.', '13292864125162532203', SIP_64),
  general('sipHash64Keyed', 'sipHash64 under a key of two UInt64, which comes first.', '5793976064197078633', {
    ...SIP_64,
    keyed: true,
  }),
  general(
    'sipHash128',
    "A 16-byte SipHash of any values, in ClickHouse's own variant.",
    '6B4D8440E2A97F8291C805F67DE68A6C',
    SIP_128,
  ),
  general(
    'sipHash128Keyed',
    'sipHash128 under a key of two UInt64, which comes first.',
    'FBC275278EA11ECFCD5B819DD17571B6',
    { ...SIP_128, keyed: true },
  ),
  general(
    'sipHash128Reference',
    'The 16-byte SipHash of any values, as its authors define it.',
    '720027527677B6802F931D354D3331C1',
    { bits: 128, hash: sip128Reference },
  ),
  general(
    'sipHash128ReferenceKeyed',
    'sipHash128Reference under a key of two UInt64, which comes first.',
    'ED0411571C9A33CE52FEA25EF2EC50F5',
    { bits: 128, hash: sip128Reference, keyed: true },
  ),
  general(
    'halfMD5',
    'A 64-bit hash of any values. For one string it is the first 8 bytes of its MD5, big-endian.',
    '7976301501740307498',
    { bits: 64, hash: halfMd5 },
  ),
  general('farmFingerprint64', "FarmHash's portable 64-bit fingerprint of any values.", '16978533150339135877', {
    ...CITY_64,
    hash: farmFingerprint,
    combine: fingerprintPair,
  }),
  general('farmHash64', 'The 64-bit FarmHash of any values.', '9242394085446583431', { ...CITY_64, hash: farmHash }),
  general('metroHash64', 'The 64-bit MetroHash of any values.', '5796974369611550639', { ...CITY_64, hash: metro64 }),
  general('wyHash64', 'The 64-bit wyhash of any values.', '1801951330449859741', { bits: 64, hash: wy64 }),
  general(
    'xxHash32',
    'The 32-bit xxHash of any values.',
    '1626762223',
    chained(32, (length) => xxHash(length, 32)),
  ),
  general('xxHash64', 'The 64-bit xxHash of any values.', '9747000927190548149', {
    bits: 64,
    hash: (length) => [xxHash(length, 64)],
    combine: hashPair,
  }),
  general('xxh3', 'The 64-bit XXH3 hash of any values.', '2732863170438318780', {
    bits: 64,
    hash: xxh3With64,
    combine: hashPair,
  }),
  general(
    'xxh3_128',
    'The 128-bit XXH3 hash of any values, as a UInt128.',
    '243463212561794219607606810710190644559',
    { bits: 128, hash: xxh3With128 },
    intType(128, false),
  ),
  general(
    'murmurHash2_32',
    'The 32-bit MurmurHash2 of any values.',
    '3230968785',
    chained(32, (length) => murmur2With32(length, 0)),
  ),
  general(
    'murmurHash2_64',
    'The 64-bit MurmurHash2 of any values.',
    '15438924398123246480',
    chained(64, (length) => murmur2With64(length, 0)),
  ),
  general(
    'gccMurmurHash',
    "The 64-bit MurmurHash2 of any values, with the seed of GCC's C++ library.",
    '13567258396333142000',
    chained(64, (length) => murmur2With64(length, 0xc70f6907)),
  ),
  general(
    'kafkaMurmurHash',
    'The 31-bit MurmurHash2 by which Kafka chooses a partition, of any values.',
    '3526064465',
    chained(32, (length) => murmur2With32(length, 0x9747b28c).and(0x7fffffff)),
  ),
  general('murmurHash3_32', 'The 32-bit MurmurHash3 of any values.', '840508776', MURMUR3_32),
  general(
    'murmurHash3_64',
    'The 128-bit MurmurHash3 of any values, folded to 64 bits.',
    '16533518894269865963',
    chained(64, murmur3With64),
  ),
  general('murmurHash3_128', 'The 16-byte MurmurHash3 of any values.', 'ABC0AF9F4540C60C9E420964C1D52FDB', {
    bits: 128,
    hash: murmur3With128,
  }),
  xxHash64Spark,
];
