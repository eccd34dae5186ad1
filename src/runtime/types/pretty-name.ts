import { quoteName } from '../text/quote.ts';
import type { DataType } from './data-type.ts';

/** A type's name with each element of a named tuple on a line of its own, as toTypeName gives it. */
export function prettyName(type: DataType, depth = 0): string {
  if (type.simpleAggregate) return type.name;
  if (type.kind === 'Array') return `Array(${prettyName(type.element, depth)})`;
  if (type.kind === 'Map') return `Map(${prettyName(type.key, depth)}, ${prettyName(type.value, depth)})`;
  if (type.kind !== 'Tuple') return type.name;
  const { elements, names } = type;
  if (!names) return `Tuple(${elements.map((element) => prettyName(element, depth)).join(', ')})`;
  const indent = '    '.repeat(depth + 1);
  return `Tuple(${elements.map((element, i) => `\n${indent}${quoteName(names[i])} ${prettyName(element, depth + 1)}`).join()})`;
}
