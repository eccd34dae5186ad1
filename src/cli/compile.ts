/** `millrace compile` */
import { checkCompile } from '../engine/library/options.ts';
import type { Artefact, CompileOptions } from '../engine/library/types.ts';
import { compile } from '../index.ts';
import { fail, MillraceError } from '../runtime/errors.ts';
import type { Arguments } from './arguments.ts';
import { remark, reportError } from './output.ts';

function report(outcome: Artefact | MillraceError): Promise<unknown> {
  if (outcome instanceof MillraceError) return reportError(outcome);
  const { files, module, queries } = outcome;
  return remark(`${files[0]}: ${queries.join(', ')} (${(Buffer.byteLength(module) / 1000).toFixed(1)} kB)\n`);
}

export async function runCompile({ operands: [file], options }: Arguments): Promise<void> {
  const out = options.get('out');
  if (file === undefined || out === undefined)
    fail('BAD_ARGUMENTS', 'Give a file and a folder: millrace compile FILE.sql --out FOLDER');
  const watch = options.has('watch') ? report : undefined;
  const int64 = options.get('int64') as CompileOptions['int64'];
  const chosen = { out, minify: options.has('minify'), keepSource: options.has('keep-source'), int64, watch };
  checkCompile(file, chosen);
  try {
    await report(await compile(file, chosen));
  } catch (error) {
    // A mistake in the SQL is what a watcher is there to see mended.
    if (!watch || (error instanceof MillraceError && /^(FILE_|CANNOT_OPEN)/.test(error.codeName))) throw error;
    await reportError(error);
  }
  if (watch) await new Promise((stop) => process.once('SIGINT', stop));
}
