/** Engines in processes of their own, and timing a query on them. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'millrace-bench-'));
const children = [];

export const pathOf = (file) => `'${join(folder, file).replaceAll("'", "''")}'`;

/** In SQL, `@name.ext` stands for a file in the run's folder. */
export async function start(name, path) {
  const child = fork(new URL('engine.js', import.meta.url), [name, join(folder, path)], {
    env: { ...process.env, TZ: 'UTC' },
  });
  const ended = once(child, 'exit');
  const stop = () => {
    if (child.connected) child.disconnect();
    return ended;
  };
  children.push(stop);
  const reply = async () =>
    (await Promise.race([once(child, 'message'), ended.then(() => [{ error: 'it has stopped' }])]))[0];
  await reply();
  async function run(written) {
    const sql = written.replace(/@(\w+\.\w+)/g, (_, file) =>
      name === 'DuckDB' ? pathOf(file) : `file(${pathOf(file)})`,
    );
    child.send(sql);
    const { error, ...answer } = await reply();
    if (error) throw new Error(`${name} failed on ${sql}: ${error}`);
    return answer;
  }
  return { name, run, stop };
}

/** Floats may differ in their last digits. */
function agree(expected, actual) {
  const [a, b] = [expected, actual].map((text) => text.split(/[\t\n]/));
  const close = (x, y) => (x + y).includes('.') && Math.abs(x - y) <= 1e-9 * Math.abs(x);
  return a.length === b.length && a.every((cell, i) => cell === b[i] || close(cell, b[i]));
}

/** The first engine's answer is the one that the others must give. */
export async function measure(query, { name, run }, repeats) {
  const first = await run(query.sql);
  query.answer ??= first.text;
  if (!agree(query.answer, first.text))
    throw new Error(`${name} and ClickHouse disagree on '${query.name}':\n${first.text}\n${query.answer}`);
  const times = [];
  for (let i = 0; i < repeats; i++) times.push((await run(query.sql)).ms);
  query.firstMs[name] = Number(first.ms.toFixed(1));
  query.ms[name] = Number((repeats > 0 ? Math.min(...times) : first.ms).toFixed(1));
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export async function cleanUp() {
  await Promise.all(children.map((stop) => stop()));
  rmSync(folder, { recursive: true, force: true });
}
