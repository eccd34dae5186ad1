import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import { type Column, columnsIn, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { AggregateCall, QueryPlan } from '../plan/step.ts';
import type * as ast from '../syntax/ast.ts';
import { failAt } from '../syntax/source.ts';
import { Aliases } from './aliases.ts';
import type { Environment } from './environment.ts';
import type { DeferredSubquery } from './subquery-joins.ts';
import type { DeferredWindow } from './windows.ts';

/** A name that FROM brings into a query. */
export interface Source {
  readonly name: string;
  /** What may stand before the name: the table's alias or name, with or without its database. */
  readonly qualifiers: readonly (readonly string[])[];
  readonly value: Expr;
  /** What a result calls it, where that is not its name: a join qualifies the names that two tables share. */
  readonly label?: string;
  /** Reached only with a qualifier. */
  readonly shadowed?: boolean;
  /** Without a qualifier it could be another table's too. */
  readonly ambiguous?: boolean;
  /** Left out of `*`. */
  readonly hidden?: boolean;
}

/** A call that needs a plan step of its own. Expressions hold its column, and the step is added when it is due. */
export type Deferred = {
  readonly column: Column;
  readonly at: number;
  /** Every expression that it needs. */
  readonly inputs: readonly Expr[];
} & (
  | ({ readonly kind: 'aggregate' } & AggregateCall)
  | { readonly kind: 'arrayJoin' }
  | DeferredWindow
  | DeferredSubquery
  /** Which of the arguments the row's grouping set leaves out. */
  | { readonly kind: 'grouping' }
);

/** The names that a lambda, or a call of a user's function, adds. */
export interface Frame {
  readonly parameters: ReadonlyMap<string, Expr>;
  readonly aliases: Aliases;
}

/** What each counts as. */
const ELEMENTS = { query: 200, lambda: 50 };

const LOCATED = new WeakSet<Error>();

/** The names that one SELECT can see, and what its expressions have asked for. */
export class Scope {
  readonly sql: string;
  readonly environment: Environment;
  readonly build: ExpressionBuilder;
  readonly parent: Scope | undefined;
  readonly aliases = new Aliases();
  /** Each makes a plan of its own whenever it is used. */
  readonly commonTables = new Map<string, (reader: Scope) => QueryPlan>();
  readonly windows = new Map<string, ast.WindowSpecification>();
  /** The lambdas around the expression being analysed, innermost first. */
  frames: readonly Frame[] = [];
  /** How many lambdas are open, counting those that `frames` hides. */
  lambdaDepth = 0;
  /** Whether it is a subquery in an expression, which may use the columns of the query around it. */
  correlates = false;
  /** Set where no join can add a column, as in an ON clause or a default. The set of an IN is then fetched. */
  fetchesSets = false;
  /** Around the query of a common table: the scope that reads it, whose aliases it sees too. */
  reader: Scope | undefined;
  /** How many queries are open, itself included. */
  depth = 0;
  /** Its PREWHERE, unless a table of a join has taken that. */
  prewhere: ast.Expression | undefined;
  /** The select list, among whose aliases a setting has USING look first. */
  selected: readonly ast.Expression[] = [];
  subqueriesNamed = 0;
  readonly deferred = new Map<Column, Deferred>();
  /** Whether its aggregates are of all rows at once. */
  ungrouped = true;
  readonly #deferredByKey = new Map<string, Column>();
  #sources: readonly Source[] = [];
  #sourcesByName = new Map<string, Source[]>();

  constructor(sql: string, environment: Environment, build: ExpressionBuilder, parent?: Scope) {
    this.sql = sql;
    this.environment = environment;
    this.build = build;
    this.parent = parent;
    this.depth = parent?.depth ?? 0;
  }

  child(environment = this.environment): Scope {
    const build = environment === this.environment ? this.build : this.build.withContext(environment.context);
    return new Scope(this.sql, environment, build, this);
  }

  /** Each use of a common table, a view or a function is analysed anew, so a short query can stand for a vast one. */
  expand(what: keyof typeof ELEMENTS): void {
    const most = this.environment.settings.max_expanded_ast_elements;
    if (this.build.expand(ELEMENTS[what]) > (most || Infinity))
      fail(
        'TOO_BIG_AST',
        `The query is too big with its common tables, views and functions written out: max_expanded_ast_elements is ${most}`,
      );
  }

  /** The scopes whose aliases and common tables it sees: itself, then those around it. */
  visible(): Scope[] {
    const scopes: Scope[] = [this];
    const inherits = this.environment.settings.enable_global_with_statement;
    for (let outer = this.parent; outer && inherits; outer = outer.parent) scopes.push(outer);
    return scopes;
  }

  withFrames<Result>(frames: readonly Frame[], analyse: () => Result): Result {
    const outer = this.frames;
    this.frames = frames;
    try {
      return analyse();
    } finally {
      this.frames = outer;
    }
  }

  /** The deferred calls that the expressions use, directly or through others, each after those that it needs. */
  deferredIn(exprs: readonly Expr[]): Deferred[] {
    const found = new Set<Deferred>();
    const search = (inner: readonly Expr[]) => {
      for (const column of inner.flatMap(columnsIn)) {
        const deferred = this.deferred.get(column);
        if (!deferred || found.has(deferred)) continue;
        search(deferred.inputs);
        found.add(deferred);
      }
    };
    search(exprs);
    return [...found];
  }

  get sources(): readonly Source[] {
    return this.#sources;
  }

  set sources(sources: readonly Source[]) {
    this.#sources = sources;
    this.#sourcesByName = new Map();
    for (const source of sources) this.#sourcesByName.set(source.name, [...this.sourcesNamed(source.name), source]);
    this.aliases.forgetResults();
  }

  sourcesNamed(name: string): readonly Source[] {
    return this.#sourcesByName.get(name) ?? [];
  }

  /** The column of a deferred call. Equal calls, which have equal keys, share one. */
  defer(key: string, create: () => Deferred): Column {
    const known = this.#deferredByKey.get(key);
    if (known) return known;
    const deferred = create();
    this.deferred.set(deferred.column, deferred);
    this.#deferredByKey.set(key, deferred.column);
    return deferred.column;
  }

  fail(at: number, codeName: ErrorName, message: string): never {
    try {
      return failAt(this.sql, at, codeName, message);
    } catch (error) {
      if (error instanceof Error) LOCATED.add(error);
      throw error;
    }
  }

  /** Runs some analysis, and gives its error this place in the SQL unless it already has one. */
  at<Result>(at: number, analyse: () => Result): Result {
    try {
      return analyse();
    } catch (error) {
      if (!(error instanceof MillraceError) || LOCATED.has(error)) throw error;
      return this.fail(at, error.codeName as ErrorName, error.message);
    }
  }
}
