import type { Documented } from './definition.ts';

/** Definitions, by any of their names. */
export class Lookup<Definition extends Documented> {
  readonly all: Definition[] = [];
  readonly #exact = new Map<string, Definition>();
  readonly #anyCase = new Map<string, Definition>();
  #found: Set<Definition> | undefined;

  constructor(definitions: readonly Definition[]) {
    this.add(definitions);
  }

  add(definitions: readonly Definition[]): void {
    for (const definition of definitions) {
      this.all.push(definition);
      this.#exact.set(definition.name, definition);
      if (definition.anyCase) this.#anyCase.set(definition.name.toLowerCase(), definition);
      for (const alias of definition.aliases ?? []) this.#anyCase.set(alias.toLowerCase(), definition);
    }
  }

  readonly find = (name: string): Definition | undefined => {
    const found = this.#exact.get(name) ?? this.#anyCase.get(name.toLowerCase());
    if (found) this.#found?.add(found);
    return found;
  };

  /** The definitions that some work looks up. */
  foundBy(work: () => void): Set<Definition> {
    this.#found = new Set();
    try {
      work();
      return this.#found;
    } finally {
      this.#found = undefined;
    }
  }
}
