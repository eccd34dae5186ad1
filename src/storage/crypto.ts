import { createRequire } from 'node:module';

let loaded: typeof import('node:crypto') | undefined;

/** Loaded on first use, since that takes milliseconds which most commands need not spend. */
export function nodeCrypto(): typeof import('node:crypto') {
  loaded ??= createRequire(import.meta.url)('node:crypto') as typeof import('node:crypto');
  return loaded;
}
