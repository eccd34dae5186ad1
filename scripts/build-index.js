// What src/packaging/build-index.ts reads: a name for the build, and where each function is exported.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';

const isFunction = (value) =>
  typeof value?.name === 'string' && Array.isArray(value.arity) && Object.hasOwn(value, 'bind');

export async function buildIndex(dist) {
  // The compiler leaves the output of a deleted source behind.
  const modules = readdirSync(dist, { recursive: true })
    .filter((path) => path.endsWith('.js') && existsSync(join(dist, '../src', path.replace(/js$/, 'ts'))))
    .map((path) => path.replaceAll(sep, '/'))
    .sort();
  const hash = createHash('sha256');
  for (const path of modules) hash.update(readFileSync(join(dist, path)));

  const load = (path) => import(pathToFileURL(join(dist, path)));
  const { AGGREGATES, SCALARS, loadLibrary } = await load('functions/catalogue.js');
  await loadLibrary();
  const listed = new Set([...SCALARS, ...AGGREGATES].filter(isFunction));
  const places = new Map();
  for (const path of modules.filter((name) => name.startsWith('functions/'))) {
    for (const [exported, value] of Object.entries(await load(path))) {
      const list = [value].flat();
      for (const { name } of list.filter((item) => listed.has(item)))
        if (!(places.get(name)?.size <= list.length)) places.set(name, { size: list.length, path, exported });
    }
  }
  const functions = [...places].map(([name, { path, exported }]) => [name, path, exported]);
  return { build: hash.digest('hex').slice(0, 16), functions };
}
