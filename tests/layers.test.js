import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const LAYERS = [
  'play',
  'runtime',
  'fragments',
  'functions',
  'compiler',
  'codegen',
  'standalone',
  'packaging',
  'storage',
  'engine',
  'server',
  'cli',
];
/** These also run in a browser. */
const PORTABLE = ['play', 'runtime', 'fragments', 'functions', 'compiler', 'standalone'];

const root = fileURLToPath(new URL('../src', import.meta.url));
const files = readdirSync(root, { recursive: true })
  .filter((path) => path.endsWith('.ts') && path.includes(sep))
  .map((path) => ({ path, layer: path.split(sep)[0], text: readFileSync(join(root, path), 'utf8') }));
const imports = files.flatMap((file) =>
  [...file.text.matchAll(/(?:^(?:import(?! type)|export|\}) .*from |import\()'([^']+)'/gm)].map(([, target]) => ({
    ...file,
    target,
  })),
);

test('a folder imports only from those before it', () => {
  const layerOf = ({ path, target }) => relative(root, join(root, dirname(path), target)).split(sep)[0];
  const upward = imports.filter(
    (found) => found.target.startsWith('.') && LAYERS.indexOf(layerOf(found)) > LAYERS.indexOf(found.layer),
  );
  expect([...new Set(files.map(({ layer }) => layer))].sort()).toEqual(LAYERS.toSorted());
  expect(upward.map(({ path, target }) => `${path} imports ${target}`)).toEqual([]);
});

test('the portable folders import no package', () => {
  const outside = imports.filter(({ layer, target }) => PORTABLE.includes(layer) && !target.startsWith('.'));
  expect(outside.map(({ path, target }) => `${path} imports ${target}`)).toEqual([]);
});

test('one module evaluates code', () => {
  const evaluating = files.filter(({ text }) => /new Function\(|\beval\(|node:vm/.test(text));
  expect(evaluating.map(({ path }) => path)).toEqual([join('codegen', 'link.ts')]);
});
