import type * as kernels from '../runtime/kernels/index.ts';
import { type Code, FALSE, identifier, isAtom, js, type Literal, TRUE } from './code.ts';

export type KernelName = keyof typeof kernels;

/** Statements in one pair of braces, and what is already computed there. */
export class Scope {
  readonly statements: Statement[] = [];
  readonly known = new Map<object, unknown>();
  readonly parent: Scope | undefined;

  constructor(parent?: Scope) {
    this.parent = parent;
  }
}

/** A line, a comment, the statements of a scope without its braces, or scopes with the text that opens each: `if (a) {`, `} else {`. */
export type Statement = Code | Scope | { readonly note: string } | readonly (readonly [opening: Code, body: Scope])[];

/** What the module around a function provides. */
export interface Surroundings {
  nextNumber(): number;
  useKernel(name: KernelName): void;
  /** Hands a value to the code at run time, and returns the expression that reads it. */
  bind(value: unknown): Code;
  /** Like `bind`, for a value that is made where the lane runs, from a description that the host understands. */
  link(target: object): Code;
  /** Declares something that a lane creates once, and returns the expression that reads it. */
  keep(name: Code, initial: Code): Code;
}

/** Writes the body of one generated function. */
export class Emitter {
  /** Runs once a call, before the body: bound values and the lane's state are loaded here. */
  readonly prologue = new Scope();
  readonly body = new Scope(this.prologue);
  readonly #surroundings: Surroundings;
  readonly #bound = new Map<unknown, Code>();
  #scope = this.body;

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  name<Text extends string>(hint: Literal<Text>): Code {
    return identifier<Text>(hint, this.#surroundings.nextNumber());
  }

  line(statement: Code): void {
    this.#scope.statements.push(statement);
  }

  /** Says what the code from here on is for. It is written only for those who read the code. */
  note(note: string): void {
    this.#scope.statements.push({ note });
  }

  /** Computes an expression here, once, and returns its name. */
  const<Text extends string>(hint: Literal<Text>, value: Code): Code {
    return isAtom(value) ? value : this.copy<Text>(hint, value);
  }

  /** Like `const`, but always a new name: for the present value of a variable. */
  copy<Text extends string>(hint: Literal<Text>, value: Code): Code {
    const name = this.name<Text>(hint);
    this.line(js`const ${name} = ${value};`);
    return name;
  }

  let<Text extends string>(hint: Literal<Text>, initial: Code): Code {
    const name = this.name<Text>(hint);
    this.line(js`let ${name} = ${initial};`);
    return name;
  }

  /** Computes an expression in the prologue. It may use bound values and kept state only. */
  hoist<Text extends string>(hint: Literal<Text>, value: Code): Code {
    return this.within(this.prologue, () => this.const<Text>(hint, value));
  }

  kernel(name: KernelName): Code {
    this.#surroundings.useKernel(name);
    return identifier(name);
  }

  /** The only way for a value from the query to reach code. It must survive structured cloning. */
  bind(value: unknown): Code {
    // Equal numbers are not merged: the shape of the code would then depend on the query's values.
    const shareable = typeof value === 'object';
    const known = shareable ? this.#bound.get(value) : undefined;
    if (known) return known;
    const read = this.#surroundings.bind(value);
    const typed = typeof value !== 'number' ? read : Object.is(value, value | 0) ? js`${read} | 0` : js`+${read}`;
    const name = this.hoist('given', typed);
    if (shareable) this.#bound.set(value, name);
    return name;
  }

  link<Text extends string>(hint: Literal<Text>, target: object): Code {
    return this.hoist<Text>(hint, this.#surroundings.link(target));
  }

  /**
   * Something that each lane creates once and keeps between rows. `initial` is emitted where the lane
   * opens, so it may use kernels, `memory`, and values through the `bind` it is given, but no other name.
   */
  keep<Text extends string>(hint: Literal<Text>, initial: (bind: (value: unknown) => Code) => Code): Code {
    const name = this.name<Text>(hint);
    const read = this.#surroundings.keep(
      name,
      initial((value) => this.#surroundings.bind(value)),
    );
    this.prologue.statements.push(js`const ${name} = ${read};`);
    return name;
  }

  /** A scope inside the current one, not yet placed. Fill it with `within` and place it with `nest`. */
  branch(): Scope {
    return new Scope(this.#scope);
  }

  /** A scope at this place, for statements that are known only later. */
  here(): Scope {
    const scope = this.branch();
    this.#scope.statements.push(scope);
    return scope;
  }

  within<Result>(scope: Scope, emit: () => Result): Result {
    const outer = this.#scope;
    this.#scope = scope;
    const result = emit();
    this.#scope = outer;
    return result;
  }

  nest(...parts: readonly (readonly [opening: Code, body: Scope])[]): void {
    this.#scope.statements.push(parts);
  }

  /** `head { ... }` */
  block<Result>(head: Code, emit: () => Result): Result {
    const scope = this.branch();
    const result = this.within(scope, emit);
    this.nest([js`${head} {`, scope]);
    return result;
  }

  if(test: Code, then: () => void, otherwise?: () => void): void {
    if (test === TRUE) then();
    else if (test === FALSE) otherwise?.();
    else if (!otherwise) this.block(js`if (${test})`, then);
    else {
      const [yes, no] = [this.branch(), this.branch()];
      this.within(yes, then);
      this.within(no, otherwise);
      this.nest([js`if (${test}) {`, yes], [js`} else {`, no]);
    }
  }

  for(from: Code, to: Code, emit: (index: Code) => void): void {
    const index = this.name('i');
    this.block(js`for (let ${index} = ${from}; ${index} < ${to}; ${index}++)`, () => emit(index));
  }

  /** What `emit` gave for the key in this scope or one around it; otherwise emits it here. */
  once<Result>(key: object, emit: () => Result): Result {
    for (let scope: Scope | undefined = this.#scope; scope; scope = scope.parent) {
      if (scope.known.has(key)) return scope.known.get(key) as Result;
    }
    const result = emit();
    this.#scope.known.set(key, result);
    return result;
  }
}

/** Any text as a comment. Whatever could end its line, or a script in a page, is escaped. */
export function comment(text: string): string {
  const escaped = (found: string) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `// ${text.replace(/[\p{Cc}\u2028\u2029]|<(?=[/!])/gu, escaped)}`;
}

/** Past this, the text of deep nesting would grow as the square of its depth. */
const DEEPEST_INDENT = 40;

export function render(scope: Scope, indent: string, lines: string[], annotated: boolean): void {
  for (const statement of scope.statements) {
    if (statement instanceof Scope) render(statement, indent, lines, annotated);
    else if ('text' in statement) lines.push(indent + statement.text);
    else if (!('note' in statement)) {
      for (const [opening, body] of statement) {
        lines.push(indent + opening.text);
        render(body, indent.length < DEEPEST_INDENT ? `${indent}  ` : indent, lines, annotated);
      }
      lines.push(`${indent}}`);
    } else if (annotated) lines.push(indent + comment(statement.note));
  }
}
