/** Equality between an element and a value that is looked for, where NULL equals NULL. */
import { all, type Code, FALSE, js, not, some } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { payloadOf } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { type DataType, nullable, withoutNull } from '../../runtime/types/data-type.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import { compareValues, type Value } from '../../runtime/types/value.ts';
import { selfConverting } from '../comparison/comparer.ts';
import { conversion } from '../conversion/convert.ts';
import type { Argument, BindContext } from '../definition.ts';
import { withoutNulls } from '../resolve.ts';

export interface Matcher {
  matches(element: Value, wanted: Value): boolean;
  /** Unset unless the comparison can be written inline for operands in any form. */
  readonly emit?: (g: Emitter, element: Operand, wanted: Operand) => Code;
}

const isDirect = (type: DataType): boolean => type.kind === 'Int' || type.kind === 'Float';

export function matcher(element: DataType, wanted: Argument, context: BindContext): Matcher {
  const [left, right] = [withoutNull(element), withoutNull(wanted.type)];
  // Unlike `=`, a search never reads a string as another type, and NULLs in tuples are equal.
  const common = isDirect(left) && isDirect(right) ? left : supertype([left, right]);
  if (common.kind === 'Tuple') {
    const [first, second] = [element, wanted.type].map((type) => conversion(type, nullable(common), context).run);
    return { matches: (a, b) => compareValues(first(a), second(b)) === 0 };
  }
  const { order, emit } = selfConverting([{ type: left }, withoutNulls(wanted)], context);
  const inline = (isDirect(left) && isDirect(right)) || left.name === right.name ? emit : undefined;
  return {
    matches: (a, b) => (a === null || b === null ? a === b : order(a, b) === 0),
    emit:
      inline &&
      ((g, a, b) => {
        const [aIsNull, bIsNull] = [a.isNull ?? FALSE, b.isNull ?? FALSE];
        const equal = js`(${inline(g, '=', payloadOf(a), payloadOf(b)) as Code})`;
        return some([all([aIsNull, bIsNull]), all([not(aIsNull), not(bIsNull), equal])]);
      }),
  };
}
