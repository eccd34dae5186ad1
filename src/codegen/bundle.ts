import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fail } from '../runtime/errors.ts';
import { type Script, scriptOf } from './link.ts';
import type { ModuleText } from './program.ts';

/** A script with a private copy of the kernels that it uses, so that V8 specialises those to this query too. */
export async function bundledScript(module: ModuleText): Promise<Script> {
  const folder = dirname(fileURLToPath(new URL('../runtime/kernels/index.js', import.meta.url)));
  try {
    const { build } = await import('esbuild');
    const { outputFiles } = await build({
      stdin: { contents: `export { ${module.kernels.join(', ')} } from './index.js';`, resolveDir: folder },
      absWorkingDir: folder,
      tsconfigRaw: {},
      bundle: true,
      format: 'iife',
      globalName: 'kernels',
      write: false,
      logLevel: 'silent',
    });
    return scriptOf(module, outputFiles[0].text);
  } catch (error) {
    return fail(
      'CANNOT_COMPILE_CODE',
      `esbuild could not bundle the query: ${error instanceof Error ? error.message : error}`,
    );
  }
}
