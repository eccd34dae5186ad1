/** The parts of a value that are read like columns: `x.null`, `s.size`, `arr.size0`, `m.keys`, a tuple's elements. */
import { checkArity } from '../../functions/resolve.ts';
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { arrayType, STRING, UINT32, withoutNull } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import type { Scope } from './scope.ts';

/** The part of each element of an array. */
function inElements(scope: Scope, array: Expr, partOf: (element: Expr) => Expr | undefined): Expr | undefined {
  if (array.type.kind !== 'Array') return undefined;
  const { build } = scope;
  const element = build.parameter(scope.lambdaDepth++, 0, 'x', array.type.element);
  try {
    const part = partOf(element);
    return part && build.call('arrayMap', [build.lambda([element], part), array]);
  } finally {
    scope.lambdaDepth--;
  }
}

/** `arrays` counts those that the path has entered: the length of the next is `size` and that number. */
export function followPath(scope: Scope, given: Expr, path: readonly string[], arrays = 0): Expr | undefined {
  if (path.length === 0) return given;
  const { build } = scope;
  const { type } = given;
  const name = path.join('.');
  if (name === 'null' && type.kind === 'Nullable') return build.call('isNull', [given]);
  if (name === 'size' && withoutNull(type).kind === 'String') return build.call('length', [given]);
  if (type.kind === 'Map' && path.length === 1 && name.startsWith('key_') && type.element.elements[0].kind === 'String')
    return build.call('arrayElement', [given, build.constant(STRING, encodeUtf8(name.slice(4)))]);
  const value = type.kind === 'Map' ? build.cast(given, arrayType(type.element)) : given;
  const isList = value.type.kind === 'Array';
  if (isList && name === `size${arrays}`) return build.call('length', [value]);
  const inner = withoutNull(value.type.kind === 'Array' ? value.type.element : value.type);
  const fields = inner.kind === 'Tuple' ? (inner.names ?? inner.elements.map((_, i) => `${i + 1}`)) : [];
  for (let end = path.length; end > 0; end--) {
    const position = fields.indexOf(path.slice(0, end).join('.'));
    const field = position >= 0 && build.call('tupleElement', [value, build.constant(UINT32, position + 1)]);
    const found = field && followPath(scope, field, path.slice(end), arrays);
    if (found) return found;
  }
  return inElements(scope, value, (element) => followPath(scope, element, path, arrays + 1));
}

/** `getSubcolumn(value, 'path')` */
export function analyseSubcolumn(scope: Scope, args: readonly Expr[]): Expr {
  checkArity({ name: 'getSubcolumn', arity: [2, 2] }, args.length);
  const [value, { constant }] = args;
  if (typeof constant !== 'string') fail('ILLEGAL_TYPE_OF_ARGUMENT', 'getSubcolumn takes a constant name');
  const path = decodeUtf8(constant);
  return (
    followPath(scope, value, path.split('.')) ?? fail('ILLEGAL_COLUMN', `${value.type.name} has no subcolumn ${path}`)
  );
}
