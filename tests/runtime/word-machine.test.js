import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { city64 } from '../../dist/functions/hashes/algorithms/city.js';
import { md5 } from '../../dist/functions/hashes/algorithms/md.js';
import { sha512 } from '../../dist/functions/hashes/algorithms/sha.js';
import { xxh3With128 } from '../../dist/functions/hashes/algorithms/xxh3.js';
import { WordMachine } from '../../dist/runtime/wasm/word-machine.js';

const bytes = Uint8Array.from({ length: 1200 }, (_, i) => i * i + (i >> 3));
const LENGTHS = [0, 1, 3, 4, 8, 9, 16, 17, 33, 55, 56, 65, 111, 112, 129, 241, 1100];
const recipeOf = (hash) => (program) => hash(program.parameter(32).resize(64));

/** The longest inputs do not fit the machine. */
function results(hash, options) {
  const [machine, recipe] = [new WordMachine(256, options), recipeOf(hash)];
  return LENGTHS.map((length) => {
    machine.run(recipe, bytes, 5, 5 + length);
    return Buffer.from(machine.resultBytes).toString('hex');
  });
}

test.each(Object.entries({ city64, xxh3With128, md5, sha512 }))('%s is the same without WebAssembly', (_, hash) => {
  expect(results(hash, { native: false })).toEqual(results(hash));
});

test('a program computes what its algorithm does', () => {
  const digestOf = (length) => createHash('sha512').update(bytes.subarray(5, 5 + length));
  expect(results(sha512)).toEqual(LENGTHS.map((length) => digestOf(length).digest('hex')));
});
