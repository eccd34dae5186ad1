#!/usr/bin/env node
/**
 * The package's command. It runs the bundled command line from the code cache that the build has made, which spares
 * V8 most of its compiling. A V8 of another version rejects the cache, and compiles as usual.
 */
const { closeSync, openSync, readSync, statSync, writeFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');

const filename = `${__dirname}/command.cjs`;
const cachePath = `${__dirname}/command.cache`;

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

function readInto(buffer: Buffer, path: string): Buffer {
  const file = openSync(path, 'r');
  let size = 0;
  for (let read = 1; read > 0; size += read) read = readSync(file, buffer, size, buffer.length - size, size);
  closeSync(file);
  return buffer.subarray(0, size);
}

function launch(): { saveCache(): void } {
  // Touching new memory costs more than reading does, so both files pass through one buffer.
  const cacheSize = sizeOf(cachePath);
  const buffer = Buffer.allocUnsafe(Math.max(sizeOf(filename), cacheSize));
  // The bundle is ASCII, and one function expression.
  const source = readInto(buffer, filename).toString('latin1');
  const script = new Script(source, { filename, cachedData: cacheSize > 0 ? readInto(buffer, cachePath) : undefined });
  const { href } = (require('node:url') as typeof import('node:url')).pathToFileURL(filename);
  script.runInThisContext()(require, href, (name: string) => import(name));
  return { saveCache: () => writeFileSync(cachePath, script.createCachedData()) };
}

module.exports = launch();
