// Holds the engines equal, with the optimiser on and off, on seeded random tables and queries. SEEDS makes a longer run.
import { expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { MODES } from '../support/modes.js';
import { comparable, randomScript } from '../support/random/queries.js';

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 6) }, (_, seed) => seed);
const QUERIES = 25;

test.each(SEEDS)('seed %i', async (seed) => {
  const { statements, queries } = randomScript(seed, QUERIES);
  const db = await open();
  for (const sql of statements) await db.query(sql);
  for (const { sql, sorted, settings: chosen } of queries) {
    await db.query(`SET ${chosen}`);
    const answers = [];
    for (const settings of Object.values(MODES))
      answers.push(comparable((await db.query(sql, { settings })).text(), sorted));
    expect(answers, `${statements.join(';\n')};\nSET ${chosen};\n${sql}`).toEqual(answers.map(() => answers[0]));
  }
  await db.close();
});
