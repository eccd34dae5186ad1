import { parseStructure } from '../../runtime/types/parse-type.ts';
import { compressionNamed, compressionOfPath, decompressed } from '../compression/streams.ts';
import { formatOfPath } from '../formats/index.ts';
import { fileSource } from '../sources/file.ts';
import { formattedTable } from '../tables/formatted.ts';
import { type TableFunction, textArgument } from './definition.ts';

/** file(path[, format[, structure[, compression]]]). Any of the last three may be 'auto'. */
export const file: TableFunction = {
  name: 'file',
  arity: [1, 4],
  async open(args, { formats }) {
    const [path, format = 'auto', structure = 'auto', method = 'auto'] = args.map((arg) => textArgument('file', arg));
    const { compression, rest } = compressionOfPath(path);
    const named = compressionNamed(method);
    const choice = {
      format: format === 'auto' ? formatOfPath(rest) : format,
      fields: structure === 'auto' ? undefined : parseStructure(structure),
    };
    const source = decompressed(await fileSource(path), named === 'auto' ? compression : named);
    return formattedTable(source, choice, formats);
  },
};
