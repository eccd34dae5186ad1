import { beforeAll, describe, expect, test } from 'vitest';
import { keepWorkers, openForTest, temporaryFolder } from './support/folders.js';
import { fuzzReader, fuzzSql, READERS } from './support/fuzz.js';
import { LARGE_QUERIES } from './support/large-queries.js';

beforeAll(keepWorkers);

describe('a large query gives its answer from code that grows with it, or is refused', () => {
  test.each(Object.keys(LARGE_QUERIES))('%s', async (name) => {
    const { size, statementsOf, answer } = LARGE_QUERIES[name];
    const { run } = await openForTest({ settings: { execution_mode: 'compiled' } });
    if (!answer) return expect(run(statementsOf(size))).rejects.toThrow('max_expanded_ast_elements');
    const lengths = [];
    for (const n of [size / 10, size / 2]) {
      const statements = [statementsOf(n)].flat();
      expect(await run(...statements)).toBe(String(answer(n)));
      lengths.push((await run(`EXPLAIN CODE ${statements.at(-1)}`)).length);
    }
    expect(lengths[1] / lengths[0]).toBeLessThan(8);
  });
});

async function faultsIn(cases) {
  const faults = [];
  for await (const { input, fault } of cases) faults.push([input, await fault()]);
  expect(faults.length).toBeGreaterThan(0);
  return faults.filter(([, fault]) => fault);
}

test.each([1, 12])('damaged SQL gives a result or a proper error: seed %i', async (seed) => {
  expect(await faultsIn(fuzzSql(seed, 100))).toEqual([]);
});

test('so does a damaged file of each format and compression', async () => {
  for (const seed of READERS.keys()) expect(await faultsIn(fuzzReader(seed, 8, temporaryFolder()))).toEqual([]);
});

test.each([
  ['h3ToParent(1, 1)', 'Millrace has no geo functions'],
  ['greatCircleDistance(1, 2, 3, 4)', 'Millrace has no geo functions'],
  ['variantType(1)', 'Millrace has no functions of Variant'],
  ['CAST(1 AS Dynamic)', 'The type Dynamic is not supported'],
  ['polygon(1)', 'Unknown function polygon'],
])('%s is refused by name', async (call, message) => {
  await expect((await openForTest()).run(`SELECT ${call}`)).rejects.toThrow(message);
});
