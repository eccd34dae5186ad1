import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createByteFinder, plainKernel, vectorKernel, WINDOW } from '../../dist/runtime/wasm/byte-finder.js';

test.each([vectorKernel, plainKernel])('%o lists every one of the bytes in its window', (create) => {
  const kernel = create();
  expect(kernel).toBeDefined();
  const finder = createByteFinder(kernel);
  const texts = fc.tuple(fc.uint8Array({ minLength: 1, max: 5 }), fc.nat(WINDOW + 100), fc.nat(40));
  const property = fc.property(texts, ([pattern, length, first]) => {
    const bytes = Uint8Array.from({ length }, (_, i) => pattern[i % pattern.length] * 50);
    const expected = [...bytes.subarray(first, first + WINDOW).entries()].filter(([, byte]) =>
      [0, 50, 250].includes(byte),
    );
    const count = finder.find(bytes, first, 0, 50, 250);
    expect(finder.positions.subarray(0, count).join()).toBe(expected.map(([at]) => at).join());
  });
  fc.assert(property, { seed: 1 });
});
