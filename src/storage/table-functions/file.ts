import { parseStructure } from '../../runtime/types/parse-type.ts';
import { formatOfPath } from '../formats/index.ts';
import { fileSource } from '../sources/file.ts';
import { formattedTable } from '../tables/formatted.ts';
import { type TableFunction, textArgument } from './definition.ts';

/** file(path), file(path, format) and file(path, format, structure). Either of the last two may be 'auto'. */
export const file: TableFunction = {
  name: 'file',
  arity: [1, 3],
  async open(args, { formats }) {
    const [path, format = 'auto', structure = 'auto'] = args.map((arg) => textArgument('file', arg));
    const choice = {
      format: format === 'auto' ? formatOfPath(path) : format,
      fields: structure === 'auto' ? undefined : parseStructure(structure),
    };
    return formattedTable(await fileSource(path), choice, formats);
  },
};
