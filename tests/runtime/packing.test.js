import { expect, test } from 'vitest';
import { Packer, unpack } from '../../dist/runtime/records/packing.js';

function packed(value) {
  const packer = new Packer();
  const length = packer.pack(value);
  return packer.bytes.slice(0, length);
}

test.each([
  ['doubles', Float64Array.of(1.5, Number.NaN, 0, -0, 0, 0)],
  ['no doubles', new Float64Array(0)],
  ['many doubles', Float64Array.from({ length: 5000 }, (_, i) => i / 3)],
  ['a view of part of a buffer', Int32Array.of(7, -1, 256, 0, 9).subarray(1, 4)],
  [
    'arrays among other values',
    [true, Uint8Array.of(0, 3, 0), new Map([['k', BigUint64Array.of(2n ** 64n - 1n, 1n)]])],
  ],
])('%s come back from any offset', (_, value) => {
  expect(unpack(Uint8Array.of(0, 0, 0, ...packed(value)), 3)).toEqual(value);
});

test('the stored form of a typed array is its kind, its length, and its bytes without the last zeros', () => {
  expect([...packed(Uint32Array.of(258, 1, 0))]).toEqual([12, 3, 3, 0, 0, 0, 5, 0, 0, 0, 2, 1, 0, 0, 1]);
  expect([...packed(Float64Array.of(2, 0))]).toEqual([12, 0, 2, 0, 0, 0, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 64]);
});
