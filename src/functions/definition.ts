/** What it takes to define a scalar function. Aggregates are in aggregate-definition.ts. */

import type { Code } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import type { Operand } from '../fragments/operand.ts';
import type { DataType } from '../runtime/types/data-type.ts';
import type { Value } from '../runtime/types/value.ts';
import type { DictionaryAccess } from './dictionaries/access.ts';
import type { Lookup } from './dictionaries/lookups.ts';
import type { DrivenRoutine, RoutineUse } from './routine.ts';
import type { FunctionSettings } from './settings.ts';

export interface Documented {
  readonly name: string;
  /** Other names. These match in any case. */
  readonly aliases?: readonly string[];
  /** Whether `name` matches in any case too. */
  readonly anyCase?: boolean;
  /** One line. */
  readonly description: string;
  /** How it differs from ClickHouse's function, if it does. */
  readonly differs?: string;
  /** A query, and what it prints as TabSeparated without the last line break. A test runs it. */
  readonly example: readonly [query: string, output: string];
  /** The statements that the example needs to have run. */
  readonly setup?: readonly string[];
  /** The least and the most arguments. */
  readonly arity: readonly [min: number, max: number];
  /** Set on a program's own function, which is in no catalogue. */
  readonly hosted?: Hosted;
}

/** All that it takes to make a program's own function again. */
export interface Hosted {
  readonly name: string;
  readonly args: readonly DataType[];
  readonly returns: DataType;
  readonly deterministic: boolean;
  /** Its parts by name. As functions they keep it on the caller's thread; as their text, any thread can run them. */
  readonly parts: Readonly<Record<string, string | ((...args: unknown[]) => unknown)>>;
  readonly local: boolean;
  /** The engine made it: `run` takes and gives plain values. */
  readonly isPlain?: true;
}

export interface ScalarFunction extends Documented {
  /**
   * By default a NULL argument gives NULL, and the function sees neither Nullable types nor null values.
   * With `'own'` it sees both, and decides.
   */
  readonly nulls?: 'own';
  /** May give different results for the same arguments, so it is never folded, memoised or moved. */
  readonly nondeterministic?: true;
  /** Depends on the rows before, so it must see them all, in order, on one thread. Implies nondeterministic. */
  readonly stateful?: true;
  /** Never folded to a constant, even on constant arguments. */
  readonly opaque?: true;
  /** Stands for a value that an artefact learns when it runs. Implies opaque. */
  readonly late?: true;
  /** Gives different results for different arguments. With `'elements'`, so does each element that is taken of its tuple. */
  readonly injective?: true | 'elements';
  /** Set on a step in reading a dictionary, which is in no catalogue. */
  readonly lookup?: Lookup;
  /** The result never inherits LowCardinality from an argument. */
  readonly exactType?: true;
  /**
   * Set if the first argument may be a lambda: the types of its parameters, given the other arguments.
   * `run` is then given a function of plain values, and `emit` an operand in the lambda form.
   */
  lambdaParameters?(others: readonly Argument[], context: BindContext): readonly DataType[];
  /** Checks the arguments, and chooses the type and implementation. Pure: workers repeat it. */
  bind(args: readonly Argument[], context: BindContext): Binding;
}

export interface Argument {
  /** Never LowCardinality, at any depth. */
  readonly type: DataType;
  /** The type with its LowCardinality, if it has that. */
  readonly declared?: DataType;
  /** The value, if it is the same for every row. */
  readonly constant?: Value;
  /** Set if the argument is a lambda, whose result has `type`. */
  readonly lambda?: true;
  /** Set on a lambda that is deterministic and cannot fail, so that it may be applied any number of times, or never. */
  readonly repeatable?: boolean;
}

/** What is the same for every query of an open database. */
export interface Instance {
  /** As text. It is kept with the data. */
  readonly uuid: string;
  /** The latest number of each sequence that IDs are made from, in memory that all threads share. */
  readonly sequences: BigUint64Array;
}

/** What differs from one run of a query to the next. Reading it while binding keeps the plan from being reused. */
export interface Moment {
  /** When the query started, in milliseconds since 1970. */
  readonly now: number;
  /** A random UInt32. */
  readonly seed: number;
  readonly instance: Instance;
}

/** What is the same for every call in a query. Plain data. */
export interface QueryContext {
  /** The session's time zone, as an IANA name. */
  readonly timeZone: string;
  readonly moment: Moment;
  readonly database: string;
  /** Only on a server. */
  readonly client?: { readonly user: string; readonly roles: readonly string[] };
  readonly settings: FunctionSettings;
}

export interface BindContext extends QueryContext {
  /** The function's own name, for messages. */
  readonly name: string;
}

/** A plain implementation. Declare the parameters as what the bound types make them: `(s: string, n: bigint) => ...`. */
export type Implementation = (...args: never[]) => Value;

/** Writes the call inline, or returns undefined, having emitted nothing that matters, to have `run` called. */
export type InlineEmitter = (g: Emitter, args: readonly Operand[]) => Operand | undefined;

/**
 * Loops over a batch's rows that run before the rest of the work on them. A loop of a few instructions has the reads
 * of many rows under way at once, where a long one waits for each in turn.
 */
export interface Stages {
  /** An Int32Array with a cell for each row of the batch. */
  cells(): Code;
  /** `at` is the row's cell. */
  loop(emit: (at: Code, args: () => readonly Operand[]) => void): void;
  /** The cell of the row that the call is for. */
  readonly at: Code;
}

interface BindingTraits {
  readonly type: DataType;
  /**
   * Types to convert the arguments, or a lambda's result, to first; undefined leaves one alone. The function is then bound
   * again to the converted arguments, and must not ask a second time.
   */
  readonly convert?: readonly (DataType | undefined)[];
  /** Whether some value of the arguments makes it fail. It then never sees a row that the query drops first. */
  readonly canThrow?: boolean;
  /** A few instructions: not worth remembering for each dictionary entry. */
  readonly cheap?: boolean;
  /** The result, when it follows from the types or the context alone. */
  readonly constant?: Value;
}

/** A function applied to arguments of known types. */
export interface StrictBinding extends BindingTraits {
  readonly lazy?: undefined;
  readonly run: Implementation;
  /** Must agree with `run` on every value. Unless `canThrow`, it may also be given the filler under a NULL. */
  readonly emit?: InlineEmitter;
  /** Used in place of `emit` where the arguments can be computed ahead. It must not fail. */
  readonly emitStaged?: (g: Emitter, stages: Stages) => Operand;
  /** Called by generated code in place of `run`, where nothing is emitted. `routineBinding` sets both. */
  readonly routine?: RoutineUse | DrivenRoutine;
}

/** A function that decides which of its arguments are computed at all. It handles NULLs itself. */
export interface LazyBinding extends BindingTraits {
  readonly lazy: true;
  readonly run: (...args: (() => Value)[]) => Value;
  readonly emit: (g: Emitter, args: readonly (() => Operand)[]) => Operand;
}

export type Binding = StrictBinding | LazyBinding;

/** Builds the calls that a derived function stands for. */
export interface Expander<Node> {
  call(name: string, args: readonly Node[]): Node;
  constant(type: DataType, value: Value): Node;
  typeOf(node: Node): DataType;
  /** Undefined unless it is the same for every row. */
  constantOf(node: Node): Value | undefined;
  /** For a function that `namesDictionary`. */
  readonly dictionary?: DictionaryAccess<Node>;
}

/** A function that is shorthand for calls of others. */
export interface DerivedFunction extends Documented {
  /** Its first argument is the name of a dictionary, or of a Join table that is looked up as one. */
  readonly namesDictionary?: true | 'join';
  expand<Node>(args: readonly Node[], expander: Expander<Node>): Node;
}
