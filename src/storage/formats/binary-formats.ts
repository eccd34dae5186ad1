/** The list of binary formats. Each one's module loads on first use. */
import type { FormatEntry } from './index.ts';
import type { RowBinaryHeader } from './row-binary/header.ts';

const rowBinaryInputs = () => import('./row-binary/input.ts');
const rowBinary = (header: RowBinaryHeader) => ({
  input: async () => (await rowBinaryInputs()).rowBinaryInput(header, false),
  output: async () => (await import('./row-binary/output.ts')).rowBinaryOutput(header),
});
const arrow = (variant: 'arrowFile' | 'arrowStream') => ({
  input: async () => (await import('./arrow/input.ts'))[variant],
  output: async () => (await import('./arrow/output.ts'))[variant],
});

export const BINARY_FORMATS: readonly FormatEntry[] = [
  { names: ['RowBinary'], extensions: ['bin'], ...rowBinary('none') },
  { names: ['RowBinaryWithNames'], ...rowBinary('names') },
  { names: ['RowBinaryWithNamesAndTypes'], ...rowBinary('types') },
  { names: ['RowBinaryWithDefaults'], input: async () => (await rowBinaryInputs()).rowBinaryInput('none', true) },
  {
    names: ['Native'],
    extensions: ['native'],
    input: async () => (await import('./native/input.ts')).nativeInput,
    output: async () => (await import('./native/output.ts')).nativeOutput,
  },
  {
    names: ['Parquet'],
    extensions: ['parquet'],
    input: async () => (await import('./parquet/input.ts')).parquet,
    output: async () => (await import('./parquet/write/output.ts')).loadParquetOutput(),
  },
  { names: ['Arrow'], extensions: ['arrow', 'feather'], ...arrow('arrowFile') },
  { names: ['ArrowStream'], extensions: ['arrows'], ...arrow('arrowStream') },
];
