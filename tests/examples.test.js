import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { AGGREGATES, findAggregate, findScalar, loadLibrary, SCALARS } from '../dist/functions/catalogue.js';
import { LIBRARY } from '../dist/functions/library.js';
import { WINDOW_FUNCTIONS } from '../dist/functions/windows/index.js';
import { open } from '../dist/index.js';
import { FOLDER, referencePages } from '../scripts/function-reference.js';
import { MODES } from './support/modes.js';

const namesOf = ({ name, aliases = [] }) => [name, ...aliases];
const lateNames = [...LIBRARY.scalars.flatMap(([, family]) => family), ...LIBRARY.aggregates].flatMap(namesOf);
const knownEarly = lateNames.filter((name) => findScalar(name) ?? findAggregate(name));
await loadLibrary();

const db = await open();
afterAll(() => db.close());

const FUNCTIONS = [...SCALARS, ...AGGREGATES, ...WINDOW_FUNCTIONS];

describe("each function's example", () => {
  test.each(FUNCTIONS.map(({ name, setup = [], example }) => [name, setup, ...example]))(
    '%s',
    async (_, setup, sql, output) => {
      for (const statement of setup) await db.query(statement);
      for (const settings of [MODES.interpreted, MODES['compiled, optimiser off']])
        expect((await db.query(sql, { settings })).text()).toBe(`${output}\n`);
    },
  );
});

test('no two functions share a name', () => {
  const names = FUNCTIONS.flatMap(namesOf);
  expect(names.filter((name, i) => names.indexOf(name) !== i)).toEqual([]);
});

test('no name means something else before the library is loaded', () => {
  expect(knownEarly).toEqual([]);
});

test('the reference in docs/ is what scripts/function-reference.js writes', async () => {
  const written = readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER), 'utf8')]);
  expect(new Map(written)).toEqual(await referencePages());
});
