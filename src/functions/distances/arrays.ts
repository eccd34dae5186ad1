/** Sums over the elements of arrays side by side, from which norms and distances are made. */

import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asDouble, numberOperand } from '../../fragments/forms.ts';
import { unequalArguments } from '../../runtime/kernels/arrays.ts';
import { FLOAT32, FLOAT64 } from '../../runtime/types/data-type.ts';
import { findSupertype } from '../../runtime/types/supertype.ts';
import { illegalArguments } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import { alignedLists, elementTypes } from '../containers/aligned.ts';
import type { Argument, BindContext, StrictBinding } from '../definition.ts';

/** A formula both plain and as code. */
type Both<Plain, Written> = readonly [run: Plain, code: Written];

/** Each total takes in one pair of elements at a time. A single array's partner is all zeros. */
export interface Fold {
  readonly totals: readonly Both<
    (total: number, x: number, y: number) => number,
    (total: Code, x: Code, y: Code, g: Emitter) => Code
  >[];
  readonly result: Both<(totals: number[]) => number, (totals: Code[], g: Emitter) => Code>;
}

export function bindFold(args: readonly Argument[], context: BindContext, { totals, result }: Fold): StrictBinding {
  const types = elementTypes(context, args);
  if (!types.every(({ kind }) => /^(Int|Float|Nothing)$/.test(kind))) illegalArguments(context, args);
  const type = /^(Float32|BFloat16)$/.test(findSupertype(types)?.name ?? '') ? FLOAT32 : FLOAT64;
  return {
    type,
    canThrow: args.length > 1,
    run(...lists: Numeric[][]) {
      const [xs, ys] = lists.slice(0, args.length);
      if (ys && xs.length !== ys.length) unequalArguments(context.name);
      const sums = totals.map(([add]) =>
        xs.reduce((total: number, x, i) => add(total, Number(x), Number(ys?.[i] ?? 0)), 0),
      );
      return type === FLOAT32 ? Math.fround(result[0](sums)) : result[0](sums);
    },
    emit(g, operands) {
      const { start, end, elements } = alignedLists(g, context.name, operands.slice(0, args.length));
      const sums = totals.map(() => g.let('total', js`0`));
      g.for(start, end, (at) => {
        const [x, y = js`0`] = elements(at).map((element) => asDouble(g, element));
        for (const [i, [, add]] of totals.entries()) g.line(js`${sums[i]} = ${add(sums[i], x, y, g)};`);
      });
      const value = result[1](sums, g);
      return numberOperand(g, type, type === FLOAT32 ? js`Math.fround(${value})` : value);
    },
  };
}

const ITSELF: Fold['result'] = [([total]) => total, ([total]) => total];
const SQUARES: Fold['totals'] = [
  [(total, x, y) => total + (x - y) * (x - y), (total, x, y) => js`${total} + (${x} - ${y}) * (${x} - ${y})`],
];
const PRODUCTS: Fold['totals'][number] = [(total, x, y) => total + x * y, (total, x, y) => js`${total} + ${x} * ${y}`];

export const FOLDS = {
  L1: {
    totals: [[(total, x, y) => total + Math.abs(x - y), (total, x, y) => js`${total} + Math.abs(${x} - ${y})`]],
    result: ITSELF,
  },
  L2: { totals: SQUARES, result: [([total]) => Math.sqrt(total), ([total]) => js`Math.sqrt(${total})`] },
  L2Squared: { totals: SQUARES, result: ITSELF },
  Linf: {
    totals: [
      [
        (most, x, y) => Math.max(most, Math.abs(x - y) || 0),
        (most, x, y) => js`Math.max(${most}, Math.abs(${x} - ${y}) || 0)`,
      ],
    ],
    result: ITSELF,
  },
  dot: { totals: [PRODUCTS], result: ITSELF },
  cosine: {
    totals: [
      PRODUCTS,
      [(total, x) => total + x * x, (total, x) => js`${total} + ${x} * ${x}`],
      [(total, _, y) => total + y * y, (total, _, y) => js`${total} + ${y} * ${y}`],
    ],
    result: [([xy, xx, yy]) => 1 - xy / Math.sqrt(xx * yy), ([xy, xx, yy]) => js`1 - ${xy} / Math.sqrt(${xx} * ${yy})`],
  },
} satisfies Record<string, Fold>;
