#!/usr/bin/env node
/**
 * The package's command. It runs the bundled command line from the code cache that the build has made, which spares
 * V8 most of its compiling. A V8 of another version rejects the cache, and compiles as usual.
 */
const { readFileSync, writeFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');

const filename = `${__dirname}/command.cjs`;
const cachePath = `${__dirname}/command.cache`;

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

function launch(): { saveCache(): void } {
  // The bundle is ASCII, and one function expression.
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readCache() });
  const { href } = (require('node:url') as typeof import('node:url')).pathToFileURL(filename);
  script.runInThisContext()(require, href, (name: string) => import(name));
  return { saveCache: () => writeFileSync(cachePath, script.createCachedData()) };
}

module.exports = launch();
