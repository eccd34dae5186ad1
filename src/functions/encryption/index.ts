/** Encryption with OpenSSL's rules for keys, and with MySQL's. */
import { fail } from '../../runtime/errors.ts';
import { nullable, STRING } from '../../runtime/types/data-type.ts';
import { constantText, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Family } from '../family.ts';
import { BLOCK_SIZE, decrypted, encrypted, type Mode, modeNamed, type Secrets } from './aes.ts';

interface Dialect {
  readonly chainings: readonly string[];
  readonly mostArguments: number;
  secrets(mode: Mode, key: string, vector?: string, associated?: string): Secrets;
}

const wrongSize = (what: string, given: string, wanted: number | string): never =>
  fail('BAD_ARGUMENTS', `The ${what} has ${given.length} bytes, and must have ${wanted}`);

const COMMON_CHAININGS = ['ecb', 'cbc', 'ofb', 'cfb', 'cfb1', 'cfb8'];

const OPENSSL: Dialect = {
  chainings: [...COMMON_CHAININGS, 'ctr', 'gcm'],
  mostArguments: 5,
  secrets({ chaining, keySize }, key, vector, associated) {
    if (key.length !== keySize) wrongSize('key', key, keySize);
    if (chaining === 'ecb' && vector !== undefined) fail('BAD_ARGUMENTS', 'ECB takes no initialisation vector');
    if (chaining !== 'gcm' && associated !== undefined) fail('BAD_ARGUMENTS', 'Only GCM takes associated data');
    if (chaining === 'gcm' && !vector) wrongSize('initialisation vector', '', 'at least one');
    if (chaining !== 'gcm' && vector && vector.length !== BLOCK_SIZE)
      wrongSize('initialisation vector', vector, BLOCK_SIZE);
    return { key, vector: vector ?? '', associated: associated ?? '' };
  },
};

/** A long key is folded onto itself, and a long vector is cut. */
const MYSQL: Dialect = {
  chainings: COMMON_CHAININGS,
  mostArguments: 4,
  secrets({ chaining, keySize }, key, vector = '') {
    if (key.length < keySize) wrongSize('key', key, `at least ${keySize}`);
    if (chaining !== 'ecb' && vector && vector.length < BLOCK_SIZE)
      wrongSize('initialisation vector', vector, `at least ${BLOCK_SIZE}`);
    const folded = new Uint8Array(keySize);
    for (let i = 0; i < key.length; i++) folded[i % keySize] ^= key.charCodeAt(i);
    return { key: String.fromCharCode(...folded), vector: vector.slice(0, BLOCK_SIZE), associated: '' };
  },
};

function ciphering(
  dialect: Dialect,
  apply: (mode: Mode, text: string, secrets: Secrets) => string | null,
  type = STRING,
): Pick<ScalarFunction, 'arity' | 'bind'> {
  return {
    arity: [3, dialect.mostArguments],
    bind(args, context) {
      for (const index of args.keys()) expectText(context, args, index);
      const mode = modeNamed(constantText(context, args, 0), dialect.chainings);
      const run = (_: string, text: string, key: string, vector?: string, associated?: string) =>
        apply(mode, text, dialect.secrets(mode, key, vector, associated));
      return { type, canThrow: true, run };
    },
  };
}

const decryptedOrFail = (mode: Mode, text: string, secrets: Secrets): string =>
  decrypted(mode, text, secrets) ?? fail('OPENSSL_ERROR', 'Cannot decrypt: the key is wrong, or the text is damaged');

const KEY = "'sixteen byte key'";
const call = (name: string, text: string) => `${name}('aes-128-cbc', ${text}, ${KEY})`;

export const ENCRYPTION_LIBRARY: Family = [
  {
    name: 'encrypt',
    description:
      'Encrypts text, given a mode such as `aes-256-gcm`, the text, a key, and perhaps an initialisation vector and associated data.',
    example: [`SELECT length(${call('encrypt', "'rye'")})`, '16'],
    ...ciphering(OPENSSL, encrypted),
  },
  {
    name: 'decrypt',
    description: 'Undoes encrypt.',
    example: [`SELECT ${call('decrypt', call('encrypt', "'rye'"))}`, 'rye'],
    ...ciphering(OPENSSL, decryptedOrFail),
  },
  {
    name: 'tryDecrypt',
    description: 'Like decrypt, but NULL for text that does not decrypt.',
    example: [`SELECT ${call('tryDecrypt', "'rye'")}`, '\\N'],
    ...ciphering(OPENSSL, (mode, text, secrets) => decrypted(mode, text, secrets) ?? null, nullable(STRING)),
  },
  {
    name: 'aes_encrypt_mysql',
    description: 'Like encrypt, but takes a longer key or vector as MySQL does.',
    example: [`SELECT length(${call('aes_encrypt_mysql', "'rye'")})`, '16'],
    ...ciphering(MYSQL, encrypted),
  },
  {
    name: 'aes_decrypt_mysql',
    description: 'Undoes aes_encrypt_mysql.',
    example: [`SELECT ${call('aes_decrypt_mysql', call('aes_encrypt_mysql', "'rye'"))}`, 'rye'],
    ...ciphering(MYSQL, decryptedOrFail),
  },
];
