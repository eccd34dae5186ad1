#!/usr/bin/env node
// Joins the hundreds of modules in dist/ into a few, which load several times as fast. The package runs those.
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const dist = fileURLToPath(new URL('../dist', import.meta.url));
const outdir = `${dist}/bundle`;

/** A module finds files from where it lay, except that the pool finds the bundled worker beside it. */
const keepLocations = {
  name: 'keep locations',
  setup(builder) {
    builder.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const place = relative(outdir, path).replaceAll(sep, '/');
      const source = readFileSync(path, 'utf8');
      if (place.endsWith('/pool/pool.js')) return { contents: source };
      return { contents: source.replaceAll('import.meta.url', `new URL(${JSON.stringify(place)}, import.meta.url)`) };
    });
  },
};

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: { index: `${dist}/index.js`, cli: `${dist}/cli/main.js`, worker: `${dist}/engine/pool/worker.js` },
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  minify: true,
  lineLimit: 200,
  tsconfigRaw: {},
  plugins: [keepLocations],
  logLevel: 'warning',
});
chmodSync(`${outdir}/cli.js`, 0o755);
