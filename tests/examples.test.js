import { afterAll, describe, expect, test } from 'vitest';
import { AGGREGATES, SCALARS } from '../dist/functions/catalogue.js';
import { WINDOW_FUNCTIONS } from '../dist/functions/windows/index.js';
import { open } from '../dist/index.js';
import { MODES } from './support/modes.js';

const db = await open();
afterAll(() => db.close());

const FUNCTIONS = [...SCALARS, ...AGGREGATES, ...WINDOW_FUNCTIONS];

describe("each function's example", () => {
  test.each(FUNCTIONS.map(({ name, example }) => [name, ...example]))('%s', async (_, sql, output) => {
    for (const settings of Object.values(MODES)) expect((await db.query(sql, { settings })).text()).toBe(`${output}\n`);
  });
});

test('no two functions share a name', () => {
  const names = FUNCTIONS.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  expect(names.filter((name, i) => names.indexOf(name) !== i)).toEqual([]);
});
