import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from './support/folders.js';

const cwd = fileURLToPath(new URL('..', import.meta.url));
/** util-linux's `script` gives a command a terminal. */
const LACKS_TERMINAL = !/util-linux/.test(spawnSync('script', ['--version']).stdout) && !process.env.CI;
const [TAB, UP, CTRL_C, CTRL_D] = ['\t', '\x1b[A', '\x03', '\x04'];

async function startShell(history) {
  const command = 'stty cols 120; exec "$NODE" dist/bundle/cli.cjs --history_file "$HISTORY"';
  const env = { ...process.env, NODE: process.execPath, HISTORY: history, TERM: 'xterm', SHELL: '/bin/sh' };
  const child = spawn('script', ['-qefc', command, '/dev/null'], { cwd, env });
  onTestFinished(() => void child.kill());
  let screen = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    screen += text;
  });
  const sees = (pattern) => expect.poll(() => stripVTControlCharacters(screen), { timeout: 30_000 }).toMatch(pattern);
  await sees(/millrace> $/);
  async function type(keys, pattern) {
    screen = '';
    child.stdin.write(keys);
    await sees(pattern);
  }
  return { type, leave: () => child.stdin.write(CTRL_D) && once(child, 'exit') };
}

test.skipIf(LACKS_TERMINAL)('the shell, in a terminal', async () => {
  const history = join(temporaryFolder(), 'history');
  const { type, leave } = await startShell(history);
  await type('CREATE TABLE voyages (harbour String) ENGINE = Memory;\r', /Done in [\d.]+ s[\s\S]*millrace> $/);
  await type("SELECT 'a;\r", /\.\.\.> $/);
  await type("b' AS text -- why\r", /\.\.\.> $/);
  await type('FROM numbers(2)\\G\r', /text: a;[\s\S]*2 rows in [\s\S]*millrace> $/);
  for (const [keys, completed] of [
    ['SELE', /CT$/],
    [' harb', /our$/],
    [', toStartOfQuar', /ter$/],
    ['(today()) FROM voy', /ages$/],
  ]) {
    await type(keys, /\w$/);
    await type(TAB, completed);
  }
  await type(';\r', /0 rows in [\s\S]*millrace> $/);
  await type('SELECT 19;\x1b[D\x1b[D2345\r', /123459[\s\S]*1 row in [\s\S]*millrace> $/);
  await type('SELECT sum(sin(number)) FROM numbers(1e12);\r', /░ +\d+% .* rows\/s\)/);
  await type(CTRL_C, /Cancelled[\s\S]*millrace> $/);
  await type('SELECT nothing\r', /\.\.\.> $/);
  await type(CTRL_C, /millrace> $/);
  await type("SELECT 1 FROM url('http://me:secret@', CSV, 'x Int8') WHERE nothing;\r", /Error \d+[\s\S]*millrace> $/);
  expect(await leave()).toEqual([0, null]);

  expect(readFileSync(history, 'utf8')).not.toContain('secret');
  const again = await startShell(history);
  await again.type(UP.repeat(4), /SELECT 'a;\\nb' AS text FROM numbers\(2\)\\G$/);
  await again.type('\r', /2 rows in/);
});
