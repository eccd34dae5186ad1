import type { Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';

/**
 * The aliases of one SELECT. An alias can be used anywhere in it, except within its own definition,
 * where the name means the column. So in `a AS b, b AS a` what an alias means depends on which
 * others are being resolved, and such a result is not kept.
 */
export class Aliases {
  readonly #definitions = new Map<string, ast.Expression>();
  /** Later definitions of a name, whose text differs from the first one's. */
  readonly respelled: ast.Expression[] = [];
  readonly #fixed = new Map<string, Expr>();
  readonly #results = new Map<string, Expr>();
  readonly #open = new Map<string, number>();
  /** How often a name has meant its column because an alias further out than the innermost was open. */
  #crossings = 0;

  /** Returns the earlier definition of the name, if there is one; that one stays. */
  define(name: string, definition: ast.Expression): ast.Expression | undefined {
    const earlier = this.#definitions.get(name);
    if (!earlier) this.#definitions.set(name, definition);
    return earlier;
  }

  definitionOf(name: string): ast.Expression | undefined {
    return this.#definitions.get(name);
  }

  get names(): Iterable<string> {
    return this.#definitions.keys();
  }

  isOpen(name: string): boolean {
    return this.#open.has(name);
  }

  /** Gives an alias another meaning from now on, as ARRAY JOIN does. */
  fix(name: string, value: Expr): void {
    this.#fixed.set(name, value);
  }

  forgetResults(): void {
    this.#results.clear();
  }

  /** What the alias means; undefined if there is none, or if this is within its definition. */
  resolve(name: string, analyse: (definition: ast.Expression) => Expr): Expr | undefined {
    const definition = this.#definitions.get(name);
    const depth = this.#open.get(name);
    if (depth !== undefined && depth < this.#open.size - 1) this.#crossings++;
    if (!definition || depth !== undefined) return undefined;
    const known = this.#fixed.get(name) ?? this.#results.get(name);
    if (known) return known;

    const before = this.#crossings;
    const result = this.within(name, () => analyse(definition));
    if (this.#crossings === before) this.#results.set(name, result);
    return result;
  }

  /** Analyses a definition of the alias. */
  within(name: string, analyse: () => Expr): Expr {
    this.#open.set(name, this.#open.size);
    try {
      return analyse();
    } finally {
      this.#open.delete(name);
    }
  }
}
