import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { evaluatedText } from '../../codegen/link.ts';
import { writing } from '../../storage/durable/files.ts';
import type { CompiledScript } from './lane-job.ts';

/** Writes the script to a file that is named for its text. Profilers and debuggers then show it by that name. */
export async function savedScript({ text }: CompiledScript, folder: string): Promise<CompiledScript> {
  const path = resolve(folder, `query-${createHash('sha256').update(text).digest('hex').slice(0, 12)}.js`);
  await writing(path, async () => {
    await mkdir(folder, { recursive: true });
    await writeFile(path, evaluatedText(text));
  });
  return { url: pathToFileURL(path).href, text };
}
