/** From a `.sql` file to an artefact's files. */
import { watch } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { bundleArtefact } from '../../packaging/bundling.ts';
import { linksOf, queriesModule } from '../../packaging/queries-module.ts';
import { typedModule } from '../../packaging/typed-module.ts';
import { fail, toMillraceError } from '../../runtime/errors.ts';
import { Mutex } from '../../runtime/mutex.ts';
import { writing } from '../../storage/durable/files.ts';
import type { Artefact, CompileOptions } from '../library/types.ts';
import { planFile } from './query-file.ts';

/** An editor may save a file in several steps, so a change is given this many milliseconds to settle. */
const SETTLING = 50;

async function textOf(file: string): Promise<string> {
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) =>
    fail(error.code === 'ENOENT' ? 'FILE_DOESNT_EXIST' : 'CANNOT_OPEN_FILE', `Cannot read ${file}: ${error.message}`),
  );
  const mark = bytes.subarray(0, 2).toString('hex');
  try {
    return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8', {
      fatal: true,
    }).decode(bytes);
  } catch {
    return fail('INCORRECT_DATA', `${file} is not text in UTF-8 or UTF-16`);
  }
}

/** Whoever watches the folder never sees half a file. */
function save(path: string, text: string): Promise<void> {
  return writing(path, async () => {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(`${path}.new`, text);
    await rename(`${path}.new`, path);
  });
}

async function compileOnce(
  file: string,
  { out, minify = false, keepSource, int64 = 'bigint' }: CompileOptions,
): Promise<Artefact> {
  const planned = await planFile((await textOf(file)).replace(/\r\n?/g, '\n'), int64);
  const { source: index, declarations } = typedModule(planned);
  const queries = queriesModule(planned);
  const module = await bundleArtefact({ index, queries, links: planned.flatMap(linksOf) }, minify);
  const stem = join(out ?? '', parse(file).name);
  const texts = new Map([
    [`${stem}.mjs`, module],
    [`${stem}.d.mts`, declarations],
  ]);
  if (keepSource)
    texts.set(join(`${stem}.source`, 'index.ts'), index).set(join(`${stem}.source`, 'queries.js'), queries);
  if (out === undefined) texts.clear();
  for (const [path, text] of texts) await save(path, text);
  return { module, declarations, queries: planned.map(({ name }) => name), files: [...texts.keys()] };
}

export async function compileFile(file: string, options: CompileOptions): Promise<Artefact> {
  const { watch: report, signal } = options;
  const turns = new Mutex();
  const compile = () => turns.run(() => compileOnce(file, options));
  if (report && !signal?.aborted) {
    let timer: NodeJS.Timeout | undefined;
    const again = () => signal?.aborted || compile().catch(toMillraceError).then(report);
    // The folder is watched, since an editor may put a new file in the old one's place.
    await textOf(file);
    const watcher = watch(dirname(file), { signal }, (_, changed) => {
      if (changed !== null && changed !== basename(file)) return;
      clearTimeout(timer);
      timer = setTimeout(again, SETTLING);
    });
    watcher.on('error', (error) => report(toMillraceError(error)));
  }
  return compile();
}
