// What is listed here has to keep working in every later release.
import { readFileSync } from 'node:fs';
import { Project } from 'ts-morph';
import { expect, test } from 'vitest';

const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const words = (text) => text.split(/\s+/).sort();

const ENTRIES = {
  '.': {
    values: 'MillraceError compile open',
    types: `AggregateDefinition Artefact CompileOptions Database FunctionDefinition InsertOptions OpenOptions Progress QueryOptions
      QueryResult QueryStats RegisterOptions ResultColumn RunOptions TableData`,
  },
  './esbuild': { values: 'sqlPlugin', types: 'SqlPluginOptions' },
};

const MEMBERS = {
  Database: 'query stream run insert register defineFunction close',
  QueryResult: 'columns stats rows text bytes arrow',
  QueryStats: 'rowsRead bytesRead planMs compileMs runMs engine',
  QueryOptions: 'params settings format int64 signal onProgress',
  OpenOptions: 'path cacheSize remoteCachePath remoteCacheSize settings',
  CompileOptions: 'out minify keepSource int64 watch signal',
  Artefact: 'module declarations queries files',
};

const project = new Project({ compilerOptions: { types: [] } });
const declaredBy = (entry) => project.addSourceFileAtPath(manifest.exports[entry].types).getExportedDeclarations();

test('the package has these entries and one command', () => {
  expect([Object.keys(manifest.exports), Object.keys(manifest.bin)]).toEqual([Object.keys(ENTRIES), ['millrace']]);
});

test.each(Object.entries(ENTRIES))('%s exports only what is meant to stay', async (entry, { values, types }) => {
  expect(
    Object.keys(await import(new URL(`../${manifest.exports[entry].default}`, import.meta.url).href)).sort(),
  ).toEqual(words(values));
  expect([...declaredBy(entry).keys()].sort()).toEqual(words(`${values} ${types}`));
});

test.each(Object.entries(MEMBERS))('%s has these members', (name, members) => {
  const properties = declaredBy('.').get(name)[0].getType().getProperties();
  expect(properties.map((property) => property.getName()).sort()).toEqual(words(members));
});
