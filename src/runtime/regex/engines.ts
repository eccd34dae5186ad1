/** Chooses the engine for a pattern. */
import { decodeUtf8, encodeUtf8 } from '../bytes.ts';
import type { ErrorName } from '../error-codes.ts';
import { fail } from '../errors.ts';
import { compileBuiltin } from './builtin.ts';
import { cachedByPattern } from './cache.ts';
import { compileAsLatin1 } from './latin1.ts';
import { type Engine, nativeEngine, portableEngine } from './libraries.ts';
import type { Regex } from './regex.ts';

let loadModule: ((name: string) => unknown) | undefined;
let library: Engine | undefined;

/** Says how to load a package by name, synchronously. Each thread calls this; nothing is loaded until needed. */
export function setModuleLoader(load: (name: string) => unknown): void {
  loadModule = load;
}

function loadLibrary(): Engine {
  const load =
    loadModule ?? fail('SUPPORT_IS_DISABLED', 'This regular expression needs re2js, which cannot be loaded here');
  try {
    const native = load('re2');
    if (native) return nativeEngine(native);
  } catch {
    // The add-on is optional, and is not built after --ignore-scripts.
  }
  return portableEngine(load('re2js'));
}

class BadPattern extends Error {}

const compileWithLibrary = cachedByPattern((pattern) => {
  library ??= loadLibrary();
  try {
    return library(pattern);
  } catch (error) {
    throw new BadPattern(error instanceof Error ? error.message.replace(/^error parsing regexp: /, '') : String(error));
  }
});

export const isUtf8 = (text: string): boolean => encodeUtf8(decodeUtf8(text)) === text;

const compile: Engine = cachedByPattern((pattern) => {
  if (!isUtf8(pattern)) return compileAsLatin1(pattern, compile);
  return compileBuiltin(pattern, () => compileWithLibrary(pattern)) ?? compileWithLibrary(pattern);
});

/** `pattern` is a byte string. ClickHouse's functions differ in the code that they give for a bad one. */
export function compileRegex(pattern: string, codeName: ErrorName = 'CANNOT_COMPILE_REGEXP'): Regex {
  try {
    return compile(pattern);
  } catch (error) {
    if (!(error instanceof BadPattern)) throw error;
    return fail(codeName, `Cannot compile the regular expression '${decodeUtf8(pattern)}': ${error.message}`);
  }
}
