/** Joins an artefact's queries and the parts of the runtime that they use into one module. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';
import type { Link } from '../codegen/program.ts';
import { findScalar } from '../functions/catalogue.ts';
import type { ScalarFunction } from '../functions/definition.ts';
import { PLAIN_AGGREGATES } from '../functions/find-aggregate.ts';
import { linkedAggregate, linkedFunction } from '../functions/linked.ts';
import { ERROR_CODES } from '../runtime/error-codes.ts';
import { fail } from '../runtime/errors.ts';
import { atMoment } from '../standalone/functions.ts';
import { buildIndex } from './build-index.ts';

export interface ArtefactSources {
  /** TypeScript, which imports `./queries.js`. */
  readonly index: string;
  readonly queries: string;
  readonly links: readonly Link[];
}

const DIST = fileURLToPath(new URL('../', import.meta.url));
/** esbuild would keep those within classes, which make up a twentieth of a small artefact. */
const DOC_COMMENTS = /^ +\/\*\*[\s\S]*?\*\/\n/gm;
const REGEX_ENGINES = 'runtime/regex/engines.js';

/** A module that exports a list of the named functions, and perhaps of their neighbours. */
function functionList(list: string, names: Iterable<string>): string {
  const wanted = new Set(names);
  const places = buildIndex().functions.filter(([name]) => wanted.has(name));
  const families = [
    ...new Map(places.map(([, module, exported]) => [`${module} ${exported}`, { module, exported }])).values(),
  ];
  return [
    ...families.map(({ module, exported }, i) => `import { ${exported} as family${i} } from 'millrace:${module}';`),
    `export const ${list} = /* @__PURE__ */ [${families.map((_, i) => `family${i}`).join(', ')}].flat();`,
  ].join('\n');
}

/** A scalar function may use an aggregate too, as `arrayReduce` does. Linking everything once shows which. */
function aggregatesIn(links: readonly Link[]): string[] {
  const moment = { now: 0, seed: 0 };
  const found = PLAIN_AGGREGATES.foundBy(() => {
    for (const link of links) {
      if (link.kind === 'aggregate') linkedAggregate(atMoment(link.signature, moment));
      else if ('signature' in link)
        linkedFunction('function', findScalar(link.signature.name) as ScalarFunction, atMoment(link.signature, moment));
    }
  });
  return [...found].map(({ name }) => name);
}

/** Gives modules names that do not depend on where anything lies, and puts some texts in the place of files. */
function modules(replaced: ReadonlyMap<string, string>): Plugin {
  return {
    name: 'millrace',
    setup(builder) {
      builder.onResolve({ filter: /^/ }, ({ path, importer, namespace, kind }) => {
        const isOwn = kind === 'entry-point' || (namespace === 'artefact' && !path.startsWith('millrace:'));
        if (isOwn) return { path: path.replace('./', ''), namespace: 'artefact' };
        const name = path.startsWith('millrace:') ? path.slice('millrace:'.length) : posix.join(importer, '..', path);
        // The list of aggregates is replaced only where it is looked into.
        const isList = importer === 'functions/find-aggregate.js' && name === 'functions/aggregates/index.js';
        return { path: isList ? 'used-aggregates.js' : name, namespace: 'millrace', sideEffects: false };
      });
      builder.onLoad({ filter: /^/ }, async ({ path }) => ({
        contents: replaced.get(path) ?? (await readFile(join(DIST, path), 'utf8')).replace(DOC_COMMENTS, ''),
        loader: path.endsWith('.ts') ? 'ts' : 'js',
      }));
    },
  };
}

async function bundled(replaced: ReadonlyMap<string, string>, minify: boolean) {
  try {
    const { outputFiles, metafile } = await build({
      entryPoints: ['index.ts'],
      plugins: [modules(replaced)],
      bundle: true,
      format: 'esm',
      target: 'es2022',
      minify,
      metafile: true,
      write: false,
      tsconfigRaw: {},
      logLevel: 'silent',
    });
    return { text: outputFiles[0].text, inputs: Object.values(metafile.outputs)[0].inputs };
  } catch (error) {
    const reason = error instanceof Error ? error.message : error;
    return fail('CANNOT_COMPILE_CODE', `esbuild could not bundle the artefact: ${reason}`);
  }
}

export async function bundleArtefact({ index, queries, links }: ArtefactSources, minify: boolean): Promise<string> {
  const scalars = links.flatMap((link) =>
    link.kind === 'function' || link.kind === 'routine' ? link.signature.name : [],
  );
  const replaced = new Map([
    ['index.ts', index],
    ['queries.js', queries],
    ['standalone/used-functions.js', functionList('USED_FUNCTIONS', scalars)],
    ['used-aggregates.js', functionList('AGGREGATE_FUNCTIONS', aggregatesIn(links))],
    ['runtime/error-codes.js', 'export const ERROR_CODES = {};'],
  ]);
  // A first bundle shows which errors its code can raise, and whether it compiles regular expressions.
  const draft = await bundled(replaced, false);
  const named = new Set(draft.text.match(/(?<=")[A-Z][A-Z\d_]+(?=")/g));
  const codes = Object.entries(ERROR_CODES).filter(([name]) => named.has(name));
  replaced.set('runtime/error-codes.js', `export const ERROR_CODES = ${JSON.stringify(Object.fromEntries(codes))};`);
  if (draft.inputs[`millrace:${REGEX_ENGINES}`]?.bytesInOutput > 0) {
    const library = join(dirname(createRequire(import.meta.url).resolve('re2js')), 'index.js');
    const loading =
      "import { RE2JS } from './re2js.js';\nsetModuleLoader((name) => (name === 're2js' ? { RE2JS } : undefined));";
    replaced.set('runtime/regex/re2js.js', await readFile(library, 'utf8'));
    replaced.set(REGEX_ENGINES, `${await readFile(join(DIST, REGEX_ENGINES), 'utf8')}\n${loading}`);
  }
  return (await bundled(replaced, minify)).text;
}
