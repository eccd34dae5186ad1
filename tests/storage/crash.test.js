import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { temporaryFolder } from '../support/folders.js';

const WRITER = fileURLToPath(new URL('crash-writer.js', import.meta.url));
const KILLS = Number(process.env.MILLRACE_KILLS ?? 8);

/** The batches that a writer had acknowledged when it was killed, a random while after its first. */
async function writeUntilKilled(path, first) {
  const writer = spawn(process.execPath, [WRITER, path, first], { stdio: ['ignore', 'pipe', 'inherit'] });
  let printed = '';
  writer.stdout.on('data', (bytes) => {
    if (printed === '') setTimeout(() => writer.kill('SIGKILL'), Math.random() * 300);
    printed += bytes;
  });
  const [, signal] = await once(writer, 'close');
  expect(signal).toBe('SIGKILL');
  return printed.split('\n').slice(0, -1).map(Number);
}

test('a process that is killed at random loses nothing that it acknowledged, and tears nothing', {
  timeout: KILLS * 30_000,
}, async () => {
  const path = temporaryFolder();
  let expected = [];
  let deepest = 0;
  // On a slow machine it takes more kills until a merge is among what they cut short.
  for (let kill = 0; kill < (deepest > 0 ? KILLS : KILLS * 3); kill++) {
    const acknowledged = await writeUntilKilled(path, (expected.at(-1) ?? 0) + 1);
    const db = await open({ path });
    const rows = async (sql) => (await db.query(sql, { int64: 'number' })).rows();
    const batches = await rows(`
      SELECT batch, count() = any(size) AND uniqExact(i) = any(size) AND min(s = toString(i * batch)) AND min(round) = max(round) AS whole
      FROM t GROUP BY batch ORDER BY batch`);
    const parts = await rows('SELECT path, level FROM system.parts ORDER BY path');
    await db.close();

    expect(batches.filter(({ whole }) => !whole)).toEqual([]);
    // The insert that was under way may be there too.
    const found = batches.map(({ batch }) => batch);
    expect([
      [...expected, ...acknowledged],
      [...expected, ...acknowledged, acknowledged.at(-1) + 1],
    ]).toContainEqual(found);
    const folder = join(path, 'data/default/t');
    expect(readdirSync(folder).map((file) => join(folder, file))).toEqual(parts.map((part) => part.path));
    expected = found;
    deepest = Math.max(deepest, ...parts.map(({ level }) => level));
  }
  expect(deepest).toBeGreaterThan(0);
});
