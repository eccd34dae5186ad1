import { js } from '../../fragments/code.ts';
import { asWords, numberOperand, wordsOperand, wrappedOperand } from '../../fragments/forms.ts';
import { intType } from '../../runtime/types/data-type.ts';
import { integerShape, integerWrapper } from '../../runtime/types/integers.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { ALIGNED, extended } from './composite.ts';
import { type Numeric, nextWidth } from './numeric.ts';
import { SUBTRACTION } from './ring.ts';

const negate: ScalarFunction = {
  name: 'negate',
  description: 'Changes the sign of a number. The operator `-`.',
  example: ['SELECT negate(5)', '-5'],
  arity: [1, 1],
  bind(args, context) {
    const given = expectKind(context, args, 0, 'Int', 'Float', 'Decimal', 'Interval');
    const type = given.kind === 'Int' && !given.signed ? intType(nextWidth(given.bits), true) : given;
    const wrap = integerWrapper(type);
    return {
      type,
      cheap: true,
      run: type.kind === 'Float' ? (x: number) => -x : (x: Numeric) => wrap(-x),
      emit(g, [x]) {
        if (x.form === 'number' && !x.range) return numberOperand(g, type, js`-${x.value}`);
        if (x.form === 'number' && x.range) {
          return wrappedOperand(g, type, js`0 - ${x.value}`, { min: 0 - x.range.max, max: 0 - x.range.min });
        }
        if (integerShape(type)?.bits !== 64) return undefined;
        return wordsOperand(
          g,
          type,
          ...SUBTRACTION.inWords(g, { form: 'words', low: js`0`, high: js`0` }, asWords(g, x)),
        );
      },
    };
  },
};

const abs: ScalarFunction = {
  name: 'abs',
  anyCase: true,
  description: 'A number without its sign. An integer becomes unsigned.',
  example: ['SELECT abs(-128)', '128'],
  arity: [1, 1],
  bind(args, context) {
    const given = expectKind(context, args, 0, 'Int', 'Float', 'Decimal');
    const type = given.kind === 'Int' ? intType(given.bits, false) : given;
    const wrap = integerWrapper(type);
    return {
      type,
      cheap: true,
      run: type.kind === 'Float' ? Math.abs : (x: Numeric) => wrap(x < 0 ? -x : x),
      emit(g, [x]) {
        if (x.form !== 'number') return undefined;
        const value = js`Math.abs(${x.value})`;
        if (!x.range) return numberOperand(g, type, value);
        return wrappedOperand(g, type, value, {
          min: Math.max(x.range.min, 0),
          max: Math.max(0 - x.range.min, x.range.max),
        });
      },
    };
  },
};

export const SIGN_FUNCTIONS = [extended(negate, ALIGNED), abs];
