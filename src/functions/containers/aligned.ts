/** Several arrays of one length, walked side by side. */
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asList } from '../../fragments/forms.ts';
import type { ListForm, Operand } from '../../fragments/operand.ts';
import { unequalArguments } from '../../runtime/kernels/arrays.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { Argument, BindContext } from '../definition.ts';

export type List = readonly Value[];

/** The types of the elements of the arguments from `first` on, which must be arrays. */
export function elementTypes(context: BindContext, args: readonly Argument[], first = 0): DataType[] {
  return args.slice(first).map((_, i) => expectKind(context, args, first + i, 'Array').element);
}

/** What `visit` gives for the elements at each position. */
export function mapAligned<Result>(
  name: string,
  lists: readonly List[],
  visit: (...elements: Value[]) => Result,
): Result[] {
  const [first] = lists;
  if (lists.length === 1) return first.map((element) => visit(element));
  if (lists.some(({ length }) => length !== first.length)) unequalArguments(name);
  return first.map((_, i) => visit(...lists.map((list) => list[i])));
}

/** The first list, and the elements of all at one of its positions. */
export interface AlignedLists extends ListForm {
  elements(position: Code): Operand[];
}

/** Emits the check that the lengths agree. */
export function alignedLists(g: Emitter, name: string, operands: readonly Operand[]): AlignedLists {
  const [first, ...others] = operands.map((operand) => asList(g, operand));
  for (const { start, end } of others) {
    g.if(js`${end} - ${start} !== ${first.end} - ${first.start}`, () =>
      g.line(js`${g.kernel('unequalArguments')}(${g.bind(name)});`),
    );
  }
  return {
    form: 'list',
    start: first.start,
    end: first.end,
    element: first.element,
    elements: (position) => [
      first.element(position),
      ...others.map(({ start, element }) => element(g.const('at', js`${start} + ${position} - ${first.start}`))),
    ],
  };
}
