/** The code where an artefact meets its caller's data: loaders of row objects, builders of blocks, and result rows. */

import { type Code, join, js } from '../fragments/code.ts';
import type { Layout } from '../runtime/columns/layout.ts';
import type { BlockShape } from '../runtime/columns/output.ts';
import { type Int64Mode, presenterRecipe, Recipe, sinkRecipe, takesAnyNumber } from '../runtime/javascript/recipes.ts';
import { type DataType, type Field, withoutNull } from '../runtime/types/data-type.ts';
import { integerShape, usesBigInt } from '../runtime/types/integers.ts';
import { defaultValue } from '../runtime/types/value.ts';
import { keyOf, type Literals, memberOf } from './literals.ts';

export function recipeCode(recipe: Recipe, literals: Literals): Code {
  const part = memberOf(js`parts`, recipe.part);
  const args = recipe.args?.map((arg) => (arg instanceof Recipe ? recipeCode(arg, literals) : literals.of(arg)));
  return !args ? part : recipe.isClass ? js`new ${part}(${join(args)})` : js`${part}(${join(args)})`;
}

/** A number that its array gives back unchanged is one that fits. */
function emitPut({ name, type }: Field, i: number, isDeferred: boolean): Code {
  const put = js`!sink${i}.put(i, value${i})`;
  const stored =
    type.name === 'Int32' ? js`(values${i}[i] = value${i} | 0)` : js`(values${i}[i] = value${i}, values${i}[i])`;
  const misfits = takesAnyNumber(type)
    ? js`(typeof value${i} !== 'number' || ${stored} !== value${i}) && ${put}`
    : isDeferred
      ? js`typeof value${i} !== 'string' && ${put}`
      : put;
  return js`const value${i} = ${memberOf(js`row`, name)};\nif (${misfits}) return [from + i, ${i}];`;
}

/** A Loader. Each has a loop of its own, which V8 specialises to the shape of the table's rows. */
export function loaderCode(
  fields: readonly Field[],
  deferred: readonly number[],
  timeZone: string,
  literals: Literals,
): Code {
  const sinks = fields.map(({ type }) => recipeCode(sinkRecipe(type, timeZone), literals));
  const arrays = fields.flatMap(({ type }, i) => (takesAnyNumber(type) ? js`const values${i} = sink${i}.values;` : []));
  // What is no object lacks every column, so a column that must be there finds it out.
  const needsColumn = fields.some(({ name, type }) => type.kind !== 'Nullable' && !(name in Object('')));
  const isNoRow = needsColumn ? js`row === undefined || row === null` : js`typeof row !== 'object' || row === null`;
  const names = js`[${join(fields.map((_, i) => js`sink${i}`))}]`;
  const late = deferred.map(
    (i) =>
      js`const value${i} = ${memberOf(js`row`, fields[i].name)};\nif (typeof value${i} === 'string') sink${i}.put(selected[i], value${i});`,
  );
  const gather = (name: Code, later: readonly number[]) => js`${name}(rows, from, count, ${names}) {
    ${join(arrays, js`\n`)}
    for (let i = 0; i < count; i++) {
      const row = rows[from + i];
      if (${isNoRow}) return [from + i, -1];
      ${join(
        fields.map((field, i) => emitPut(field, i, later.includes(i))),
        js`\n`,
      )}
    }
  },`;
  const inTwoSteps = js`${gather(js`gatherSome`, deferred)}
  complete(rows, from, selected, count, ${names}) {
    for (let i = 0; i < count; i++) {
      const row = rows[from + selected[i]];
      ${join(late, js`\n`)}
    }
  },`;
  return literals.named(js`{
  sinks: () => [${join(sinks)}],
  ${gather(js`gather`, [])}
  ${deferred.length > 0 ? inTwoSteps : js``}
}`);
}

/** Flat columns name their builder's class, so that the others are left out. */
function builderCode(type: DataType, layout: Layout, literals: Literals): Code {
  if (layout.kind === 'numbers') return js`new builders.NumbersBuilder(memory, ${literals.of(layout.array)}, capacity)`;
  if (layout.kind === 'words') return js`new builders.WordsBuilder(memory, ${layout.width}, capacity)`;
  if (layout.kind === 'strings') return js`new builders.StringsBuilder(memory, capacity)`;
  if (layout.kind !== 'nullable' || type.kind !== 'Nullable')
    return js`builders.createBuilder(${literals.of(type)}, memory, capacity, ${literals.of(layout)})`;
  const [inner, filler] = [builderCode(type.inner, layout.inner, literals), literals.of(defaultValue(type.inner))];
  return js`new builders.NullableBuilder(memory, capacity, ${inner}, ${filler})`;
}

export function buildersCode({ types, layouts }: BlockShape, literals: Literals): Code {
  return js`(memory, capacity) => [${join(types.map((type, i) => builderCode(type, layouts[i], literals)))}]`;
}

/** The plain value on a row, for the layouts that are read in place. */
function valueCode(column: Code, type: DataType, layout: Layout): Code | undefined {
  if (layout.kind === 'strings') return js`readers.stringAt(${column}, row)`;
  if (layout.kind === 'numbers')
    return usesBigInt(type) ? js`BigInt(${column}.values[row])` : js`${column}.values[row]`;
  if (layout.kind === 'words' && layout.width === 2) {
    const convert = integerShape(type)?.signed ? js`signedFromWords` : js`unsignedFromWords`;
    return js`kernels.${convert}(${column}.words[row * 2], ${column}.words[row * 2 + 1])`;
  }
  const inner = layout.kind === 'nullable' && valueCode(js`${column}.inner`, withoutNull(type), layout.inner);
  return inner ? js`${column}.nulls[row] ? null : ${inner}` : undefined;
}

/** What comes before the loop, and the JavaScript value on a row. */
function cellCode(type: DataType, layout: Layout, i: number, int64: Int64Mode, literals: Literals): [Code, Code] {
  const [column, recipe] = [js`columns[${i}]`, presenterRecipe(type, int64)];
  if (layout.kind === 'numbers' && recipe.part === 'asExactNumber') return [js``, js`${column}.values[row]`];
  const inPlace = valueCode(column, type, layout);
  const reader = inPlace ? js`` : js`const read${i} = readers.valueReader(${column}, ${literals.of(type)});`;
  const value = inPlace ?? js`read${i}(row)`;
  if (recipe.part === 'asItIs') return [reader, value];
  return [js`${reader} const present${i} = ${recipeCode(recipe, literals)};`, js`present${i}(${value})`];
}

/** Adds a block's rows to a list. Of two columns with one name, the later is kept. */
export function rowsCode(
  fields: readonly Field[],
  layouts: readonly Layout[],
  int64: Int64Mode,
  literals: Literals,
): Code {
  const positions = new Map(fields.map(({ name }, i) => [name, i]));
  const cells = [...positions].map(([name, i]) => [
    keyOf(name),
    ...cellCode(fields[i].type, layouts[i], i, int64, literals),
  ]);
  return js`({ rows, columns }, list) => {
  ${join(
    cells.map(([, before]) => before),
    js`\n`,
  )}
  for (let row = 0; row < rows; row++) list.push({ ${join(cells.map(([key, , value]) => js`${key}: ${value}`))} });
}`;
}
