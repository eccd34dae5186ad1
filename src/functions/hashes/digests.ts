/** Cryptographic digests of one string. */
import { byteString, bytesOf } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { fixedStringType, isText, STRING } from '../../runtime/types/data-type.ts';
import { InputLoader, type Recipe, threadMachine, type WordKernel } from '../../runtime/wasm/word-machine.ts';
import type { Word } from '../../runtime/wasm/word-program.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { type Routine, routineBinding } from '../routine.ts';
import { keccak, keccakRate } from './algorithms/keccak.ts';
import { md4, md5, ripemd160 } from './algorithms/md.ts';
import { sha1, sha224, sha256, sha384, sha512, sha512To224, sha512To256 } from './algorithms/sha.ts';
import { bytesOfValue } from './value-bytes.ts';

/** Sizes are in bytes. */
interface Digest {
  readonly size: number;
  readonly blockSize: number;
  readonly recipe: Recipe;
}

function digest(size: number, blockSize: number, hash: (length: Word) => Word[]): Digest {
  return { size, blockSize, recipe: (p) => hash(p.parameter(32).resize(64)) };
}

const sponge = (size: number, suffix: number) =>
  digest(size, keccakRate(size), (length) => keccak(length, size, suffix));

const MD4 = digest(16, 64, md4);
const MD5 = digest(16, 64, md5);
const RIPEMD160 = digest(20, 64, ripemd160);
const SHA1 = digest(20, 64, sha1);
const SHA224 = digest(28, 64, sha224);
const SHA256 = digest(32, 64, sha256);
const SHA384 = digest(48, 128, sha384);
const SHA512 = digest(64, 128, sha512);
const SHA512_224 = digest(28, 128, sha512To224);
const SHA512_256 = digest(32, 128, sha512To256);

function digestOf({ recipe, size }: Digest, bytes: Uint8Array): string {
  const machine = threadMachine();
  machine.run(recipe, bytes, 0, bytes.length);
  return byteString(machine.resultBytes, 0, size);
}

class DigestRoutine implements Routine {
  readonly #machine = threadMachine();
  readonly #loader = new InputLoader(this.#machine);
  readonly #words = new Int32Array(16);
  readonly #recipe: Recipe;
  readonly #kernel: WordKernel;
  readonly bytes = new Uint8Array(this.#words.buffer);
  readonly start = 0;
  readonly end: number;

  constructor({ recipe, size }: Digest) {
    this.#recipe = recipe;
    this.#kernel = this.#machine.kernel(recipe);
    this.end = size;
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    if (this.#loader.load(bytes, start, end)) this.#kernel(end - start);
    else this.#machine.run(this.#recipe, bytes, start, end);
    const { result } = this.#machine;
    for (let i = 0; i < this.end >> 2; i++) this.#words[i] = result[i];
  }
}

function digestFunction(name: string, title: string, algorithm: Digest, output: string): ScalarFunction {
  const type = fixedStringType(algorithm.size);
  return {
    name,
    description: `The ${title} digest of a string, as ${algorithm.size} bytes.`,
    example: [`SELECT hex(left(${name}('mill'), 8))`, output],
    arity: [1, 1],
    bind(args, context) {
      const given = expectKind(context, args, 0, 'String', 'FixedString', 'IPv6');
      if (isText(given)) return routineBinding(type, args, { create: () => new DigestRoutine(algorithm) });
      return { type, run: (address: bigint) => digestOf(algorithm, bytesOfValue(given, address)) };
    },
  };
}

/** With OpenSSL's names for each, in lower case. */
const HMAC_DIGESTS: readonly (readonly [Digest, ...string[]])[] = [
  [MD4, 'md4'],
  [MD5, 'md5'],
  [RIPEMD160, 'ripemd160', 'ripemd-160', 'ripemd', 'rmd160'],
  [SHA1, 'sha1', 'sha-1'],
  [SHA224, 'sha224', 'sha-224', 'sha2-224'],
  [SHA256, 'sha256', 'sha-256', 'sha2-256'],
  [SHA384, 'sha384', 'sha-384', 'sha2-384'],
  [SHA512, 'sha512', 'sha-512', 'sha2-512'],
  [SHA512_224, 'sha512-224', 'sha-512/224', 'sha2-512/224'],
  [SHA512_256, 'sha512-256', 'sha-512/256', 'sha2-512/256'],
  ...[28, 32, 48, 64].map((size) => [sponge(size, 6), `sha3-${8 * size}`] as const),
];

function hmacDigest(name: string): Digest {
  const lower = name.toLowerCase();
  const found = HMAC_DIGESTS.find((entry) => entry.includes(lower));
  const known = () => HMAC_DIGESTS.map((entry) => entry[1]).join(', ');
  return found?.[0] ?? fail('BAD_ARGUMENTS', `HMAC has no digest '${name}'. It has ${known()}`);
}

/** RFC 2104. */
function authenticate(name: string, message: string, key: string): string {
  const algorithm = hmacDigest(name);
  const { blockSize } = algorithm;
  const block = (key.length > blockSize ? digestOf(algorithm, bytesOf(key)) : key).padEnd(blockSize, '\0');
  const keyedDigest = (pad: number, text: string) => {
    const bytes = bytesOf(block + text);
    for (let i = 0; i < blockSize; i++) bytes[i] ^= pad;
    return digestOf(algorithm, bytes);
  };
  return keyedDigest(0x5c, keyedDigest(0x36, message));
}

const hmac: ScalarFunction = {
  name: 'HMAC',
  aliases: ['hmac'],
  description: 'The authentication code of a message under a key, given the name of a digest, the message and the key.',
  differs: 'The digests are MD4, MD5, RIPEMD-160, SHA-1, SHA-2 and SHA-3.',
  example: ["SELECT hex(HMAC('md5', 'mill', 'race'))", '4DA56404B0A11FAE04F25200FC975794'],
  arity: [3, 3],
  bind(args, context) {
    for (const index of args.keys()) expectText(context, args, index);
    return { type: STRING, canThrow: true, run: authenticate };
  },
};

export const DIGEST_FUNCTIONS: readonly ScalarFunction[] = [
  digestFunction('MD4', 'MD4', MD4, '1E64B94F7F77E3CC'),
  digestFunction('MD5', 'MD5', MD5, 'A90794A1D591A78F'),
  digestFunction('RIPEMD160', 'RIPEMD-160', RIPEMD160, '9264E710BB569A38'),
  digestFunction('SHA1', 'SHA-1', SHA1, 'BE37EC2EC8ED4C17'),
  digestFunction('SHA224', 'SHA-224', SHA224, '693172370F5A8C42'),
  digestFunction('SHA256', 'SHA-256', SHA256, '901FAC08E3B464B1'),
  digestFunction('SHA384', 'SHA-384', SHA384, 'AA391921282181F2'),
  digestFunction('SHA512', 'SHA-512', SHA512, '0261A0173E5D5331'),
  digestFunction('SHA512_256', 'SHA-512/256', SHA512_256, '1C6D136DD31382A1'),
  digestFunction('keccak256', 'Keccak-256', sponge(32, 1), '2D60FAEC8B8D83A6'),
  hmac,
];
