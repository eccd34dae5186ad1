import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectConstant, expectKind } from '../arguments.ts';
import { doubleReader, type Numeric } from '../arithmetic/numeric.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Family } from '../family.ts';
import { DURATION_FUNCTIONS } from './durations.ts';
import { SIZE_FUNCTIONS } from './sizes.ts';

const WIDEST_BAR = 1000;
/** The block characters after the full one are each an eighth narrower. */
const FULL_BLOCK = 0x2588;

const bar: ScalarFunction = {
  name: 'bar',
  description: 'Draws a number between two bounds as a bar, of up to 80 characters or the given width.',
  example: ['SELECT bar(7, 0, 10, 5)', '███▌'],
  arity: [3, 4],
  bind(args, context) {
    const readers = args.map((_, i) => doubleReader(expectKind(context, args, i, 'Int', 'Float', 'Decimal')));
    const width = args.length > 3 ? readers[3](expectConstant(context, args, 3) as Numeric) : 80;
    if (!(width >= 1 && width <= WIDEST_BAR))
      fail('ARGUMENT_OUT_OF_BOUND', `A bar's width must be from 1 to ${WIDEST_BAR}`);
    return {
      type: STRING,
      run(...values: Numeric[]) {
        const [value, low, high] = readers.map((read, i) => read(values[i]));
        const length = value <= low ? 0 : value >= high ? width : ((value - low) / (high - low)) * width || 0;
        const eighths = Math.floor((length % 1) * 8);
        const end = eighths > 0 ? String.fromCharCode(FULL_BLOCK + 8 - eighths) : '';
        return encodeUtf8(String.fromCharCode(FULL_BLOCK).repeat(length) + end);
      },
    };
  },
};

export const READABLE_LIBRARY: Family = [...SIZE_FUNCTIONS, ...DURATION_FUNCTIONS, bar];
