import type { Documented } from './definition.ts';

/** A function that finds a definition by any of its names. */
export function lookup<Definition extends Documented>(
  definitions: readonly Definition[],
): (name: string) => Definition | undefined {
  const exact = new Map<string, Definition>();
  const anyCase = new Map<string, Definition>();
  for (const definition of definitions) {
    exact.set(definition.name, definition);
    if (definition.anyCase) anyCase.set(definition.name.toLowerCase(), definition);
    for (const alias of definition.aliases ?? []) anyCase.set(alias.toLowerCase(), definition);
  }
  return (name) => exact.get(name) ?? anyCase.get(name.toLowerCase());
}
