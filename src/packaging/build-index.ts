import { readFileSync } from 'node:fs';

/** What scripts/bundle.js records of a build. */
export interface BuildIndex {
  /** A hash of all its code. */
  readonly build: string;
  /** For each function's name: a module of dist/, and its smallest export that is the function or a list with it. */
  readonly functions: readonly (readonly [name: string, module: string, exported: string])[];
}

let index: BuildIndex | undefined;

export function buildIndex(): BuildIndex {
  index ??= JSON.parse(readFileSync(new URL('../bundle/index.json', import.meta.url), 'utf8')) as BuildIndex;
  return index;
}
