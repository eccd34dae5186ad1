import { readFile, writeFile } from 'node:fs/promises';
import type { Plugin } from 'esbuild';
import { type CompileOptions, compile } from './index.ts';

export interface SqlPluginOptions extends Pick<CompileOptions, 'int64'> {
  /** Writes `NAME.d.sql.ts` beside each file, which TypeScript reads under `allowArbitraryExtensions`. */
  readonly declarations?: boolean;
}

/** Has esbuild compile each `.sql` file that is imported. */
export function sqlPlugin({ declarations, int64 }: SqlPluginOptions = {}): Plugin {
  return {
    name: 'millrace',
    setup(build) {
      build.onLoad({ filter: /\.sql$/, namespace: 'file' }, async ({ path }) => {
        try {
          const artefact = await compile(path, { int64 });
          const typesPath = path.replace(/sql$/, 'd.sql.ts');
          if (declarations && artefact.declarations !== (await readFile(typesPath, 'utf8').catch(() => '')))
            await writeFile(typesPath, artefact.declarations);
          return { contents: artefact.module, loader: 'js', watchFiles: [path] };
        } catch (error) {
          const { message: text } = error as Error;
          const [, line = 1, column = 1] = /\(line (\d+), column (\d+)\)/.exec(text) ?? [];
          const location = { file: path, line: Number(line), column: Number(column) - 1 };
          return { errors: [{ text, location, detail: error }], watchFiles: [path] };
        }
      });
    },
  };
}
