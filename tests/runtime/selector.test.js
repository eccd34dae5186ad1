import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BATCH_ROWS } from '../../dist/runtime/pipeline.js';
import { plainKernel, Selector, vectorKernel } from '../../dist/runtime/wasm/selector.js';

const EDGES = [0, 1, 2, -1, -2, 127, 128, 255, 32767, 32768, 65535, 2 ** 31 - 1, 2 ** 31];
const edges = (length) => fc.array(fc.constantFrom(...EDGES), length);
const range = fc.record({
  Kind: fc.constantFrom(Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array),
  pattern: edges({ minLength: 1, maxLength: 7 }),
  bounds: edges({ minLength: 2, maxLength: 2 }),
  outside: fc.boolean(),
});

test.each([vectorKernel, plainKernel])('%o selects the rows within all ranges', (create) => {
  const kernel = create();
  expect(kernel).toBeDefined();
  const selector = new Selector(kernel);
  const sizes = fc.oneof(fc.integer({ min: 1, max: 100 }), fc.constant(BATCH_ROWS));
  const property = fc.property(
    fc.array(range, { minLength: 1, maxLength: 2 }),
    fc.nat(9),
    sizes,
    (ranges, from, rows) => {
      let expected = Array.from({ length: rows }, (_, i) => from + i);
      selector.begin(from, from + rows);
      for (const { Kind, pattern, bounds, outside } of ranges) {
        const values = Kind.from({ length: from + rows }, (_, i) => pattern[i % pattern.length]);
        const [least, greatest] = Kind.from(bounds).sort();
        selector.narrow(values, least, greatest, Number(outside));
        expected = expected.filter((row) => (values[row] >= least && values[row] <= greatest) !== outside);
      }
      expect(selector.positions.subarray(0, selector.finish()).join()).toBe(expected.join());
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
