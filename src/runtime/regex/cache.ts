/** Patterns may come from a column, so there may be any number of them, of any size. */
const MAX_ENTRIES = 256;
const MAX_CHARACTERS = 1 << 20;

/** Remembers what `compile` gave for the latest patterns. */
export function cachedByPattern<Compiled>(compile: (pattern: string) => Compiled): (pattern: string) => Compiled {
  const cache = new Map<string, Compiled>();
  let characters = 0;
  return (pattern) => {
    const known = cache.get(pattern);
    if (known !== undefined) return known;
    const compiled = compile(pattern);
    characters += pattern.length;
    for (const oldest of cache.keys()) {
      if (cache.size < MAX_ENTRIES && characters <= MAX_CHARACTERS) break;
      cache.delete(oldest);
      characters -= oldest.length;
    }
    cache.set(pattern, compiled);
    return compiled;
  };
}
