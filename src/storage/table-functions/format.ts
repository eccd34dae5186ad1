import { bytesOf } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { bytesSource } from '../sources/bytes.ts';
import { formattedTable } from '../tables/formatted.ts';
import { type TableFunction, textArgument } from './definition.ts';
import { describedBy } from './external.ts';

/** format([format,] [structure,] data) */
export const format: TableFunction = {
  name: 'format',
  arity: [1, 3],
  open(args, { formats, fields }) {
    const { type, value: data } = args[args.length - 1];
    if (typeof data !== 'string') return fail('BAD_ARGUMENTS', `format takes its data as a string, not ${type.name}`);
    const described = args.slice(0, -1).map((arg) => textArgument('format', arg));
    // A structure has a space in it, and no format's name has.
    if (described.length === 1 && /\s/.test(described[0])) described.unshift('auto');
    return formattedTable(
      bytesSource('the data', bytesOf(data)),
      { ...describedBy(described), ...(fields && { fields }) },
      formats,
    );
  },
};
