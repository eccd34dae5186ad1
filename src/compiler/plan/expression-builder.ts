import { findScalar, functionNames } from '../../functions/catalogue.ts';
import type { Argument, Expander, QueryContext, ScalarFunction } from '../../functions/definition.ts';
import type { DictionaryAccess } from '../../functions/dictionaries/access.ts';
import { checkArity, plainImplementation, type ResolvedFunction, resolveFunction } from '../../functions/resolve.ts';
import { refuseFunction } from '../../functions/unsupported.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { MillraceError } from '../../runtime/errors.ts';
import {
  type DataType,
  lowCardinality,
  nullable,
  STRING,
  sameType,
  UINT8,
  withoutLowCardinality,
} from '../../runtime/types/data-type.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { evaluateAlone } from './evaluate.ts';
import { type Call, type Column, type Constant, columnsIn, type Expr, type Lambda, type Traits } from './expression.ts';
import { boundLater } from './late.ts';
import type { Fetcher } from './step.ts';

const NO_TRAITS: Traits = { nondeterministic: false, stateful: false, canThrow: false, costly: false, late: false };

/** Thrown through a lazy function that asks for an argument which is not constant. */
const NOT_CONSTANT = Symbol('not constant');

/** The call's value, if its constant arguments settle it. A failure is left to the rows that reach the call. */
function constantResult(resolved: ResolvedFunction, args: readonly Expr[]): Value | undefined {
  const { definition, binding } = resolved;
  if (binding.constant !== undefined) return binding.constant;
  if (definition.nondeterministic || definition.stateful || definition.opaque || definition.late) return undefined;
  const settled = (arg: Expr) =>
    arg.kind === 'lambda'
      ? columnsIn(arg).length === 0 && !arg.traits.nondeterministic && !arg.traits.late
      : arg.constant !== undefined;
  if (!binding.lazy && !args.every(settled)) return undefined;
  const read = (arg: Expr): Value => {
    if (!settled(arg)) throw NOT_CONSTANT;
    return evaluateAlone(arg);
  };
  try {
    if (binding.lazy) return binding.run(...args.map((arg) => () => read(arg)));
    return plainImplementation(resolved)(...args.map(read));
  } catch (error) {
    if (error === NOT_CONSTANT || error instanceof MillraceError) return undefined;
    throw error;
  }
}

function traitsOf({ definition, binding }: ResolvedFunction, args: readonly Expr[]): Traits {
  const inherited = (trait: keyof Traits) => args.some(({ traits }) => traits[trait]);
  return {
    nondeterministic: Boolean(definition.nondeterministic || definition.stateful) || inherited('nondeterministic'),
    stateful: Boolean(definition.stateful) || inherited('stateful'),
    canThrow: Boolean(binding.canThrow) || inherited('canThrow'),
    costly: !binding.cheap || inherited('costly'),
    late: Boolean(definition.late) || inherited('late'),
  };
}

export function argumentOf({ kind, type, constant, traits }: Expr): Argument {
  return kind === 'lambda'
    ? { type, lambda: true, repeatable: !traits.canThrow && !traits.nondeterministic }
    : { type, constant };
}

/** What the builders of one query share. */
class Pool {
  readonly nodes = new Map<string, Expr>();
  readonly contexts: QueryContext[] = [];
  readonly fetchers = new Map<string, Fetcher>();
  count = 0;
  expansion = 0;
  momentary = false;
  aheadOfTime = false;
}

/** Makes the expressions of one query. */
export class ExpressionBuilder {
  readonly context: QueryContext;
  readonly #pool: Pool;

  constructor(context: QueryContext, pool = new Pool()) {
    this.context = context;
    this.#pool = pool;
    pool.contexts.push(context);
  }

  /** A builder for a plan that will run at other times, which must hold nothing of this one. */
  static aheadOfTime(context: QueryContext): ExpressionBuilder {
    const builder = new ExpressionBuilder(context);
    builder.#pool.aheadOfTime = true;
    return builder;
  }

  /** A builder for a part of the query that has settings of its own. */
  withContext(context: QueryContext): ExpressionBuilder {
    return new ExpressionBuilder(context, this.#pool);
  }

  /** Adds to the size of the query as it is written out in full, and gives that. */
  expand(elements: number): number {
    this.#pool.expansion += elements;
    return this.#pool.expansion;
  }

  get isAheadOfTime(): boolean {
    return this.#pool.aheadOfTime;
  }

  /** For each function of the query that has to wait for its answers, by its name: what gets them. */
  get fetchers(): Map<string, Fetcher> {
    return this.#pool.fetchers;
  }

  /** Whether some call holds for one run only: it is random, keeps a state or tells the time. */
  get isMomentary(): boolean {
    return this.#pool.momentary;
  }

  column(name: string, type: DataType, constant?: Value): Column {
    return { kind: 'column', id: this.#pool.count++, name, type, constant, traits: NO_TRAITS };
  }

  /** A lambda's parameter. Those at the same depth and position are one, so that equal lambdas are too. */
  parameter(depth: number, position: number, name: string, type: DataType): Column {
    return this.#intern(`${depth}.${position} ${type.name}`, (id) => ({
      kind: 'column',
      id,
      name,
      type,
      parameter: true,
      traits: NO_TRAITS,
    }));
  }

  lambda(parameters: readonly Column[], body: Expr): Lambda {
    const key = `${parameters.map(({ id }) => id)} -> ${body.id}`;
    return this.#intern(key, (id) => ({
      kind: 'lambda',
      id,
      type: body.type,
      parameters,
      body,
      traits: { ...body.traits, costly: true },
    }));
  }

  constant(type: DataType, constant: Value): Constant {
    const key = `${type.name} ${constant === null ? 'null' : `=${identityKey(constant)}`}`;
    return this.#intern(key, (id) => ({ kind: 'constant', id, type, constant, traits: NO_TRAITS }));
  }

  call(name: string, args: readonly Expr[], dictionary?: DictionaryAccess<Expr>): Expr {
    const definition = findScalar(name) ?? refuseFunction(name, functionNames());
    if ('bind' in definition) return this.apply(definition, args);
    checkArity(definition, args.length);
    return definition.expand(args, this.expander(dictionary));
  }

  expander(dictionary?: DictionaryAccess<Expr>): Expander<Expr> {
    return {
      call: (inner, innerArgs) => this.call(inner, innerArgs),
      constant: (type, value) => this.constant(type, value),
      typeOf: ({ type }) => type,
      constantOf: ({ constant }) => constant,
      dictionary,
    };
  }

  cast(expr: Expr, type: DataType): Expr {
    if (sameType(expr.type, type)) return expr;
    const cast = this.call('_CAST', [expr, this.constant(STRING, encodeUtf8(type.name))]);
    return expr.kind === 'constant' ? this.folded(cast) : cast;
  }

  /** The expression as a literal, if its value is known. */
  folded(expr: Expr): Expr {
    return expr.constant === undefined ? expr : this.constant(expr.type, expr.constant);
  }

  conjunction(conditions: readonly Expr[]): Expr {
    return conditions.length > 1 ? this.call('and', conditions) : (conditions[0] ?? this.constant(UINT8, 1));
  }

  /** The call on other arguments. It is bound again only if their types differ. */
  withArguments(call: Call, args: readonly Expr[]): Expr {
    if (args.every((arg, i) => arg === call.args[i])) return call;
    if (args.some((arg, i) => !sameType(arg.type, call.args[i].type)))
      return this.apply(call.function.definition, args);
    return this.#node(call.function, args);
  }

  /** A function that rebuilds expressions, replacing, from the top down, whatever `replace` gives a result for. */
  rewriter(replace: (expr: Expr, rewrite: (expr: Expr) => Expr) => Expr | undefined): (expr: Expr) => Expr {
    const done = new Map<Expr, Expr>();
    const descend = (expr: Expr): Expr => {
      if (expr.kind === 'lambda') return this.lambda(expr.parameters, rewrite(expr.body));
      return expr.kind === 'call' ? this.withArguments(expr, expr.args.map(rewrite)) : expr;
    };
    const rewrite = (expr: Expr): Expr => {
      let result = done.get(expr);
      if (!result) {
        result = replace(expr, rewrite) ?? descend(expr);
        done.set(expr, result);
      }
      return result;
    };
    return rewrite;
  }

  substituter(replacements: ReadonlyMap<Expr, Expr>): (expr: Expr) => Expr {
    return this.rewriter((expr) => replacements.get(expr));
  }

  /** A call of a function that need not be in the catalogue. No other in the query may have its name. */
  apply(definition: ScalarFunction, given: readonly Expr[]): Call {
    const resolved = resolveFunction(definition, given.map(argumentOf), this.context);
    const args = given.map((arg, i) => {
      const wanted = resolved.binding.convert?.[i];
      if (!wanted || sameType(withoutLowCardinality(arg.type), wanted)) return arg;
      if (arg.kind === 'lambda') return this.lambda(arg.parameters, this.cast(arg.body, wanted));
      return this.cast(arg, resolved.skipsNulls && arg.type.kind === 'Nullable' ? nullable(wanted) : wanted);
    });
    if (args.every((arg, i) => arg === given[i])) return this.#node(resolved, args);
    const again = resolveFunction(definition, args.map(argumentOf), this.context);
    // A conversion drops the LowCardinality that the result inherits.
    return this.#node(resolved.type.lowCardinality ? { ...again, type: lowCardinality(again.type) } : again, args);
  }

  #node(given: ResolvedFunction, args: readonly Expr[]): Call {
    const resolved = this.#pool.aheadOfTime && given.momentary ? boundLater(given) : given;
    const { name, context } = resolved.signature;
    if (resolved.momentary || resolved.definition.nondeterministic || resolved.definition.stateful)
      this.#pool.momentary = true;
    const key = `${this.#pool.contexts.indexOf(context)} ${name}(${args.map(({ id }) => id)})`;
    return this.#intern(key, (id) => {
      const constant = constantResult(resolved, args);
      return {
        kind: 'call',
        id,
        type: resolved.type,
        function: resolved,
        args,
        constant,
        traits: traitsOf(resolved, args),
      };
    });
  }

  #intern<Node extends Expr>(key: string, create: (id: number) => Node): Node {
    const known = this.#pool.nodes.get(key);
    if (known) return known as Node;
    const node = create(this.#pool.count++);
    this.#pool.nodes.set(key, node);
    return node;
  }
}
