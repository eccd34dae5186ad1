/** The converters between JavaScript values and plain ones, for any type. */
import type { DataType } from '../types/data-type.ts';
import type { Value } from '../types/value.ts';
import type { Acceptor } from './acceptors.ts';
import * as parts from './parts.ts';
import { acceptorRecipe, type Int64Mode, presenterRecipe, Recipe, sinkRecipe } from './recipes.ts';
import type { Sink } from './sinks.ts';

/** Changes the acceptor of a type, or of a type within it. */
type Widening = (strict: Acceptor, type: DataType) => Acceptor;

function assemble(recipe: Recipe, widen?: Widening): unknown {
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: the engine needs every part
  const part = parts[recipe.part];
  const args = recipe.args?.map((arg) => (arg instanceof Recipe ? assemble(arg, widen) : arg));
  const made = !args ? part : recipe.isClass ? Reflect.construct(part, args) : Reflect.apply(part, undefined, args);
  return widen && recipe.accepts ? widen(made, recipe.accepts) : made;
}

export const acceptorOf = (type: DataType, timeZone: string, widen?: Widening) =>
  assemble(acceptorRecipe(type, timeZone), widen) as Acceptor;

export const presenterOf = (type: DataType, mode: Int64Mode) =>
  assemble(presenterRecipe(type, mode)) as (value: Value) => unknown;

export const sinkOf = (type: DataType, timeZone: string) => assemble(sinkRecipe(type, timeZone)) as Sink;
