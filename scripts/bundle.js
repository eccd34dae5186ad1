#!/usr/bin/env node
// Joins the hundreds of modules in dist/ into a few, which load several times as fast. The package runs those.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildIndex } from './build-index.js';
import { buildPlay } from './build-play.js';

const dist = fileURLToPath(new URL('../dist', import.meta.url));
const outdir = `${dist}/bundle`;

/** What these make V8 compile is what the command's code cache holds. */
const WARM_UP = `
  SELECT 1;
  SELECT number % 3 AS k, count(), sum(number) FROM numbers(1000) WHERE number > 1 GROUP BY k ORDER BY k LIMIT 5;
  SELECT upper(a), avg(b) FROM format(CSV, 'a,b\\nx,1.5') GROUP BY a FORMAT PrettyCompact`;

const editing = (edit) => ({
  name: 'edit',
  setup: (builder) =>
    builder.onLoad({ filter: /\.js$/ }, ({ path }) => ({ contents: edit(readFileSync(path, 'utf8'), path) })),
});

/** A module finds files from where it lay, except that the pool finds the bundled worker beside it. */
function keepingLocations(source, path) {
  const place = relative(outdir, path).replaceAll(sep, '/');
  if (place.endsWith('/pool/pool.js')) return source;
  return source.replaceAll('import.meta.url', `new URL(${JSON.stringify(place)}, import.meta.url)`);
}

/** A script from a code cache cannot import, so the launcher does that for it. */
const importingByLauncher = (source) => source.replace(/\bimport\((?!'\.)/g, 'importPackage(');

const common = {
  bundle: true,
  platform: 'node',
  packages: 'external',
  minify: true,
  lineLimit: 200,
  tsconfigRaw: {},
  logLevel: 'warning',
};

rmSync(outdir, { recursive: true, force: true });
await build({
  ...common,
  entryPoints: { index: `${dist}/index.js`, esbuild: `${dist}/esbuild.js`, worker: `${dist}/engine/pool/worker.js` },
  outdir,
  splitting: true,
  format: 'esm',
  plugins: [editing(keepingLocations)],
});
await build({
  ...common,
  entryPoints: [`${dist}/cli/main.js`],
  outfile: `${outdir}/command.cjs`,
  format: 'cjs',
  define: { 'import.meta.url': 'commandUrl' },
  banner: { js: "(function (require, commandUrl, importPackage) { 'use strict';" },
  footer: { js: '})' },
  plugins: [editing((source, path) => importingByLauncher(keepingLocations(source, path)).replace(/^#!.*/, ''))],
});

writeFileSync(`${outdir}/index.json`, JSON.stringify(await buildIndex(dist)));
writeFileSync(`${outdir}/play.html`, await buildPlay());

const launcher = `${outdir}/cli.cjs`;
copyFileSync(`${dist}/cli/launch.cjs`, launcher);
chmodSync(launcher, 0o755);
const saving = "process.on('exit', require(process.argv[1]).saveCache)";
execFileSync(process.execPath, ['-e', saving, launcher, '-q', WARM_UP], { stdio: ['ignore', 'ignore', 'inherit'] });
